; To BPF the metadata is an operand, so the hoisted call keeps it.
; passes licm
; cannot run
; count 1 , !llvm.preserve.access.index
target triple = "bpf"

%task = type { i32, i32 }

declare void @emit(ptr)
declare ptr @llvm.preserve.struct.access.index.p0.p0(ptr, i32 immarg, i32 immarg) nounwind willreturn memory(none)

define void @prog(ptr %t, i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ %n, %entry ], [ %next, %loop ]
  %pid = call ptr @llvm.preserve.struct.access.index.p0.p0(ptr elementtype(%task) %t, i32 1, i32 1), !llvm.preserve.access.index !3
  call void @emit(ptr %pid)
  %next = add i32 %i, -1
  %more = icmp sgt i32 %next, 0
  br i1 %more, label %loop, label %done
done:
  ret void
}

!llvm.dbg.cu = !{!0}
!llvm.module.flags = !{!2}
!0 = distinct !DICompileUnit(language: DW_LANG_C11, file: !1, emissionKind: FullDebug)
!1 = !DIFile(filename: "prog.c", directory: "/")
!2 = !{i32 2, !"Debug Info Version", i32 3}
!3 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "task", size: 64, elements: !{!4, !5})
!4 = !DIDerivedType(tag: DW_TAG_member, name: "a", scope: !3, baseType: !6, size: 32)
!5 = !DIDerivedType(tag: DW_TAG_member, name: "pid", scope: !3, baseType: !6, size: 32, offset: 32)
!6 = !DIBasicType(name: "int", size: 32, encoding: DW_ATE_signed)
