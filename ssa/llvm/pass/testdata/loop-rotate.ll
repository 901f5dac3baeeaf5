declare void @use(i32)
declare i1 @more()
declare i1 @once() noduplicate
declare i1 @vote() convergent
declare void @llvm.experimental.noalias.scope.decl(metadata)

; The hint moves with the back edge, and the exit sees the sum of either test.
define i32 @counted(i32 %n) {
entry:
  br label %head
head:
  %i = phi i32 [ 0, %entry ], [ %next, %body ]
  %sum = phi i32 [ 0, %entry ], [ %added, %body ]
  %more = icmp slt i32 %i, %n
  br i1 %more, label %body, label %exit
body:
  %added = add i32 %sum, %i
  %next = add nsw i32 %i, 1
  br label %head, !llvm.loop !0
exit:
  ret i32 %sum
}

; Each phi reads the other's old value, along two latches.
define i32 @swap(i1 %c) {
entry:
  br label %head
head:
  %a = phi i32 [ 1, %entry ], [ %b, %body ], [ %a, %other ]
  %b = phi i32 [ 2, %entry ], [ %a, %body ], [ 3, %other ]
  %more = call i1 @more()
  br i1 %more, label %body, label %exit
body:
  br i1 %c, label %head, label %other
other:
  call void @use(i32 %b)
  br label %head
exit:
  ret i32 %a
}

; Should %c prove true, %again heads a loop. The hint must not be on an edge to it.
define void @exit_may_become_a_header(i1 %c) {
entry:
  br i1 %c, label %again, label %side
side:
  br label %head
head:
  %more = call i1 @more()
  br i1 %more, label %body, label %again
body:
  call void @use(i32 0)
  br label %head, !llvm.loop !0
again:
  br label %side
}

; The rest stay as they are.
define void @rotated() {
entry:
  br label %head
head:
  %first = call i1 @more()
  br i1 %first, label %latch, label %exit
latch:
  %second = call i1 @more()
  br i1 %second, label %head, label %exit
exit:
  ret void
}

define void @noduplicate() {
entry:
  br label %head
head:
  %more = call i1 @once()
  br i1 %more, label %body, label %exit
body:
  br label %head
exit:
  ret void
}

define void @convergent(i1 %c) convergent {
entry:
  br label %head
head:
  br i1 %c, label %body, label %exit
body:
  %all = call i1 @vote()
  br label %head
exit:
  ret void
}

define void @declares_a_scope(i1 %c) {
entry:
  br label %head
head:
  call void @llvm.experimental.noalias.scope.decl(metadata !2)
  br i1 %c, label %body, label %exit
body:
  br label %head
exit:
  ret void
}

!0 = distinct !{!0, !1}
!1 = !{!"llvm.loop.mustprogress"}
!2 = !{!3}
!3 = distinct !{!3, !4}
!4 = distinct !{!4}
