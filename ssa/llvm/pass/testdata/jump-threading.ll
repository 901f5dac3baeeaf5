declare void @effect(i32)
declare void @once() noduplicate
declare void @barrier() convergent

; %left skips the test, and %sum needs a phi where it meets its copy.
define i32 @through_phi(i1 %c, i32 %a) {
entry:
  br i1 %c, label %left, label %test
left:
  br label %test
test:
  %flag = phi i32 [ 1, %left ], [ %a, %entry ]
  %sum = add i32 %flag, %a
  %set = icmp ne i32 %flag, 0
  br i1 %set, label %yes, label %no
yes:
  ret i32 %sum
no:
  ret i32 0
}

; Below 5 is below 9 too, though that says nothing when signs are ignored.
define void @dominating_branch(i32 %a) {
entry:
  %small = icmp slt i32 %a, 5
  br i1 %small, label %inner, label %exit
inner:
  %implied = icmp sgt i32 9, %a
  br i1 %implied, label %unsigned, label %never
never:
  call void @effect(i32 0)
  br label %exit
unsigned:
  %open = icmp ult i32 %a, 9
  br i1 %open, label %maybe, label %exit
maybe:
  call void @effect(i32 1)
  br label %exit
exit:
  ret void
}

define void @repeated_test(i1 %c) {
entry:
  br i1 %c, label %first, label %again
first:
  call void @effect(i32 1)
  br label %again
again:
  br i1 %c, label %second, label %exit
second:
  call void @effect(i32 2)
  br label %exit
exit:
  ret void
}

; Threading the way in would give the loop a second entry.
define void @loop_header(i1 %c) {
entry:
  br label %head
head:
  %first = phi i1 [ true, %entry ], [ %c, %body ]
  br i1 %first, label %body, label %exit
body:
  call void @effect(i32 1)
  br label %head
exit:
  ret void
}

define void @uncopyable(i1 %c, i1 %d) {
entry:
  br i1 %c, label %a, label %unique
a:
  br label %unique
unique:
  %p = phi i1 [ true, %a ], [ %d, %entry ]
  call void @once()
  br i1 %p, label %b, label %together
b:
  br label %together
together:
  %q = phi i1 [ true, %b ], [ %c, %unique ]
  call void @barrier()
  br i1 %q, label %yes, label %exit
yes:
  br label %exit
exit:
  ret void
}

; This intrinsic is convergent, though its declaration does not say so.
declare void @llvm.amdgcn.s.barrier()

define void @implicit_attributes(i1 %c, i1 %d) {
entry:
  br i1 %c, label %a, label %together
a:
  br label %together
together:
  %p = phi i1 [ true, %a ], [ %d, %entry ]
  call void @llvm.amdgcn.s.barrier()
  br i1 %p, label %yes, label %exit
yes:
  br label %exit
exit:
  ret void
}
