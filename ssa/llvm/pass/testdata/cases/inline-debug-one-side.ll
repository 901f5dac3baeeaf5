; Debug info in the caller only, in the callee only, and in both. Each copy has its own scope and loop.
; passes always-inline
; count 0 call void @described
; count 0 call void @bare
; count 3 #dbg_value
; count 2 distinct !DILocation
; count 1 !alias.scope !9
declare void @llvm.experimental.noalias.scope.decl(metadata)

define i1 @ask() !dbg !12 {
  ret i1 false
}

define void @described(ptr %p) alwaysinline !dbg !3 {
entry:
    #dbg_value(ptr %p, !4, !DIExpression(), !5)
  br label %loop
loop:
  call void @llvm.experimental.noalias.scope.decl(metadata !9)
  store i8 0, ptr %p, !alias.scope !9
  %more = call i1 @ask(), !dbg !5
  br i1 %more, label %loop, label %done, !llvm.loop !6
done:
  ret void
}

define void @bare() alwaysinline {
  %answer = call i1 @ask()
  ret void
}

define void @bareCaller(ptr %p) {
  call void @described(ptr %p)
  ret void
}

define void @describedCaller(ptr %p) !dbg !7 {
  call void @bare()
  call void @described(ptr %p), !dbg !8
  call void @described(ptr %p), !dbg !8
  ret void
}

!llvm.dbg.cu = !{!0}
!llvm.module.flags = !{!2}
!0 = distinct !DICompileUnit(language: DW_LANG_C99, file: !1, emissionKind: FullDebug)
!1 = !DIFile(filename: "a.c", directory: "/")
!2 = !{i32 2, !"Debug Info Version", i32 3}
!3 = distinct !DISubprogram(name: "described", file: !1, type: !13, unit: !0, spFlags: DISPFlagDefinition)
!4 = !DILocalVariable(name: "p", scope: !3)
!5 = !DILocation(line: 1, scope: !3)
!6 = distinct !{!6, !5}
!7 = distinct !DISubprogram(name: "describedCaller", file: !1, type: !13, unit: !0, spFlags: DISPFlagDefinition)
!8 = !DILocation(line: 2, scope: !7)
!9 = !{!10}
!10 = distinct !{!10, !11}
!11 = distinct !{!11}
!12 = distinct !DISubprogram(name: "ask", file: !1, type: !13, unit: !0, spFlags: DISPFlagDefinition)
!13 = !DISubroutineType(types: !{null})
