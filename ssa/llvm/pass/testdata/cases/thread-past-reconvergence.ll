; The lanes meet in %meet before the ballot, so no edge may go past it.
; passes jump-threading
; unchanged
; cannot run
; count 1 phi i1 [true, %side], [%u, %entry]
target triple = "amdgcn-amd-amdhsa"
declare i32 @llvm.amdgcn.workitem.id.x()
declare i64 @llvm.amdgcn.ballot.i64(i1) convergent nounwind willreturn memory(none)
define void @k(ptr %p, i1 %u) convergent {
entry:
  %lane = call i32 @llvm.amdgcn.workitem.id.x()
  %low = icmp ult i32 %lane, 8
  br i1 %low, label %side, label %meet
side:
  store i32 1, ptr %p
  br label %meet
meet:
  %go = phi i1 [true, %side], [%u, %entry]
  br i1 %go, label %vote, label %done
vote:
  %mask = call i64 @llvm.amdgcn.ballot.i64(i1 true)
  store i64 %mask, ptr %p
  br label %done
done:
  ret void
}
