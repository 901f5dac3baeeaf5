; Debug info keeps nothing alive, in a body that no pass has read either. The assembly keeps only what it names.
; passes globaldce
; cannot run
; count 0 @gone
; count 7 @kept
; count 1 @"kept
; count 3 ptr poison
module asm "call _keptByMachO; movq $keptAsOperand+8, %rax; call keptByPLT@PLT # calls goneInComment"
module asm ".asciz \22goneInString\22; .set a, \22kept?quoted\22; jmp goneNot"

@goneData = internal global [4 x i8] zeroinitializer
@keptAsOperand = internal global i64 0
define internal void @goneFunction() { ret void }
define internal void @goneInComment() { ret void }
define internal void @goneInString() { ret void }
define internal void @gone() { ret void }
define internal void @keptByMachO() { ret void }
define internal void @keptByPLT() { ret void }
define internal void @"kept?quoted"() { ret void }
define internal void @keptOnTheSameLine() { ret void }

define internal void @keptByOtherCall() { ret void }
declare void @llvm.dbg.stoppoint(ptr)

define ptr @f() !dbg !2 {
  call void @llvm.dbg.stoppoint(ptr @keptByOtherCall)
    #dbg_value(ptr getelementptr (i8, ptr @goneData, i64 1), !3, !DIExpression(), !4)
    #dbg_value(ptr @goneFunction, !3, !DIExpression(), !4) ret ptr @keptOnTheSameLine
}

!llvm.dbg.cu = !{!0}
!llvm.module.flags = !{!5}
!0 = distinct !DICompileUnit(language: DW_LANG_C, file: !1)
!1 = !DIFile(filename: "f.c", directory: "")
!2 = distinct !DISubprogram(name: "f", unit: !0, spFlags: DISPFlagDefinition, templateParams: !{!6})
!3 = !DILocalVariable(name: "a", scope: !2)
!4 = !DILocation(line: 1, scope: !2)
!5 = !{i32 2, !"Debug Info Version", i32 3}
!6 = !DITemplateValueParameter(name: "f", value: ptr @goneFunction)
