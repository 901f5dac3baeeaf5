; LLVM makes this intrinsic convergent, whatever its declaration says.
; passes jump-threading
; unchanged
; count 1 call void @llvm.amdgcn.s.barrier
declare void @llvm.amdgcn.s.barrier() nounwind
declare void @g()
define i32 @f(i1 %c, i1 %d) convergent {
entry:
  br i1 %c, label %l, label %m
l:
  call void @g()
  br label %m
m:
  %k = phi i1 [ true, %l ], [ %d, %entry ]
  call void @llvm.amdgcn.s.barrier()
  br i1 %k, label %x, label %y
x:
  ret i32 1
y:
  ret i32 0
}
