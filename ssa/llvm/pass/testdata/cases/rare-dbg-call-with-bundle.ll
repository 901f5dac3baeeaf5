; LLVM accepts a bundle on llvm.dbg.value.
; passes adce
; unchanged
; cannot run
; warning
declare void @llvm.dbg.value(metadata,metadata,metadata)
declare void @g(...)
@v = global i32 0
define void @f(i32 %x) !dbg !4 {
entry:
 %dead = alloca i32
 %dead2 = add i32 1, 2
call void @llvm.dbg.value(metadata i32 %x, metadata !6, metadata !DIExpression()) [ "x"() ], !dbg !7
 ret void
}

!llvm.dbg.cu = !{!0}
!llvm.module.flags = !{!2}
!0 = distinct !DICompileUnit(language: DW_LANG_C99, file: !1, emissionKind: FullDebug)
!1 = !DIFile(filename: "a.c", directory: "/")
!2 = !{i32 2, !"Debug Info Version", i32 3}
!3 = !DISubroutineType(types: !{null})
!4 = distinct !DISubprogram(name: "f", file: !1, type: !3, unit: !0, spFlags: DISPFlagDefinition)
!5 = !DIBasicType(name: "int", size: 32, encoding: DW_ATE_signed)
!6 = !DILocalVariable(name: "x", scope: !4, file: !1, type: !5)
!7 = !DILocation(line: 1, scope: !4)
