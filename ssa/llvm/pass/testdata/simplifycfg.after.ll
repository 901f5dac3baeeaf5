@address = global ptr blockaddress(@address_taken, %target)

declare void @effect(i32)
declare i32 @personality(...)

define i32 @constant_branch(i32 %a) {
entry:
  ret i32 %a
}

; The case that only repeats the default goes, with its weight.
define void @redundant_case(i32 %a) {
entry:
  switch i32 %a, label %exit [
    i32 3, label %three
    i32 2, label %two
  ], !prof !{!"branch_weights", i32 10, i32 13, i32 12}

two:
  call void @effect(i32 2)
  br label %exit

three:
  call void @effect(i32 3)
  br label %exit

exit:
  ret void
}

; One empty block must stay, since the phi tells the two edges apart.
define i32 @conflict(i32 %a) {
entry:
  switch i32 %a, label %join [
    i32 1, label %right
    i32 2, label %work
  ]

right:
  br label %join

work:
  call void @effect(i32 2)
  br label %join

join:
  %x = phi i32 [ 1, %entry ], [ 2, %right ], [ 3, %work ]
  ret i32 %x
}

; The phis assign in parallel, before and after %latch is bypassed.
define i32 @swap(i1 %more) {
entry:
  br label %head

head:
  %a = phi i32 [ 1, %entry ], [ %b, %head ]
  %b = phi i32 [ 2, %entry ], [ %a, %head ]
  br i1 %more, label %head, label %exit

exit:
  ret i32 %a
}

define void @address_taken(ptr %p) {
entry:
  indirectbr ptr %p, [label %target, label %other]
target:
  br label %exit
other:
  br label %exit
exit:
  ret void
}

define void @pads() personality ptr @personality {
entry:
  invoke void @effect(i32 1) to label %exit unwind label %pad

pad:
  %caught = landingpad { ptr, i32 } cleanup
  br label %exit

exit:
  ret void
}

; Skipping %latch would give the endless inner loop the outer one's mustprogress.
define void @loop_hints(i1 %c) {
entry:
  br label %outer
outer:
  call void @effect(i32 1)
  br label %inner
inner:
  br i1 %c, label %inner, label %latch
latch:
  br label %outer, !llvm.loop !1
}

define i32 @diamond(i1 %c, i32 %a) {
entry:
  %twice = shl nsw i32 %a, 1
  %less = sub i32 %a, 1
  %0 = select i1 %c, i32 %twice, i32 %less
  ret i32 %0
}

; The branch guards the division.
define i32 @guard(i32 %a) {
entry:
  %zero = icmp eq i32 %a, 0
  br i1 %zero, label %join, label %divide
divide:
  %q = udiv i32 1, %a
  br label %join
join:
  %x = phi i32 [ 0, %entry ], [ %q, %divide ]
  ret i32 %x
}

!0 = !{!"branch_weights", i32 10, i32 11, i32 12, i32 13}
!1 = distinct !{!1, !2}
!2 = !{!"llvm.loop.mustprogress"}

; The loop intrinsic must be the first convergent call of its block.
declare token @llvm.experimental.convergence.anchor()
declare token @llvm.experimental.convergence.loop()

define void @convergence() convergent {
entry:
  %anchor = call token @llvm.experimental.convergence.anchor()
  br label %head

head:
  %heart = call token @llvm.experimental.convergence.loop() [ "convergencectrl"(token %anchor) ]
  ret void
}

declare void @die() noreturn

define i32 @after_noreturn(i32 %a) {
entry:
  call void @die()
  unreachable
}

; The first cannot unwind, and nothing would come of it if the second did.
define void @needless_invokes() personality ptr @personality {
entry:
  call void @effect(i32 1) nounwind
  call void @effect(i32 2)
  ret void
}

; The default cannot be taken, which leaves two ways to go.
define void @impossible_default(i32 %a, ptr %p) {
entry:
  %0 = icmp eq i32 %a, 1
  br i1 %0, label %one, label %two

one:
  call void @effect(i32 1)
  ret void

two:
  call void @effect(i32 2)
  ret void
}
