; Typed pointers and debug intrinsics, as LLVM 14 writes them.
%node = type { i32, %node* }

declare void @llvm.dbg.declare(metadata, metadata, metadata)

define i32 @second(%node* %0, i32 (i8*)* %1) !dbg !3 {
  %3 = alloca i32, align 4
  call void @llvm.dbg.declare(metadata i32* %3, metadata !4, metadata !DIExpression()), !dbg !6
  %4 = getelementptr inbounds %node, %node* %0, i32 0, i32 1
  %5 = load %node*, %node** %4, align 8
  %6 = bitcast %node* %5 to i8*
  %7 = call i32 %1(i8*%6), !dbg !6
  store i32 %7, i32* %3, align 4
  ret i32 %7
}

!llvm.dbg.cu = !{!0}
!llvm.module.flags = !{!2}
!0 = distinct !DICompileUnit(language: DW_LANG_C99, file: !1, emissionKind: FullDebug)
!1 = !DIFile(filename: "list.c", directory: ".")
!2 = !{i32 2, !"Debug Info Version", i32 3}
!3 = distinct !DISubprogram(name: "second", file: !1, spFlags: DISPFlagDefinition, unit: !0)
!4 = !DILocalVariable(name: "n", scope: !3, type: !5)
!5 = !DIBasicType(name: "int", size: 32, encoding: DW_ATE_signed)
!6 = !DILocation(line: 2, scope: !3)
