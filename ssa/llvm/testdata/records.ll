; Debug records, as LLVM 19 and later write them.
define i32 @sum(i32 %a, i32 %b) !dbg !3 {
  %slot = alloca i32, align 4
    #dbg_declare(ptr %slot, !4, !DIExpression(), !6)
    #dbg_declare(ptr %slot, !7, !DIExpression(DW_OP_plus_uconst, 2), !6)
    #dbg_declare(ptr %slot, !9, !DIExpression(DW_OP_LLVM_fragment, 0, 16), !6)
  %twice = add i32 %a, %a, !dbg !6
    #dbg_value(!DIArgList(i32 %twice, i32 %b), !4, !DIExpression(DW_OP_LLVM_arg, 0, DW_OP_LLVM_arg, 1, DW_OP_plus, DW_OP_stack_value), !6)
    #dbg_label(!10, !6)
  ret i32 %b
}

!llvm.dbg.cu = !{!0}
!llvm.module.flags = !{!2}
!0 = distinct !DICompileUnit(language: DW_LANG_C99, file: !1, emissionKind: FullDebug)
!1 = !DIFile(filename: "sum.c", directory: ".")
!2 = !{i32 2, !"Debug Info Version", i32 3}
!3 = distinct !DISubprogram(name: "sum", file: !1, spFlags: DISPFlagDefinition, unit: !0)
!4 = !DILocalVariable(name: "n", scope: !3, type: !8)
!5 = !DIBasicType(name: "int", size: 32, encoding: DW_ATE_signed)
!6 = !DILocation(line: 2, scope: !3)
!7 = !DILocalVariable(name: "inside", scope: !3, type: !5)
!8 = !DIDerivedType(tag: DW_TAG_typedef, name: "count", baseType: !5)
!9 = !DILocalVariable(name: "half", scope: !3, type: !5)
!10 = !DILabel(scope: !3, name: "out", file: !1, line: 3)
