; A debug record is not an instruction, and may precede a pad.
; passes adce
; unchanged
declare void @g()
declare i32 @pers(...)
define void @f(i32 %x) personality ptr @pers !dbg !4 {
entry:
  invoke void @g() to label %ok unwind label %lp, !dbg !7
ok:
  ret void
lp:
    #dbg_value(i32 %x, !6, !DIExpression(), !7)
  %e = landingpad { ptr, i32 } cleanup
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
