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
  %more = icmp slt i32 0, %n
  br i1 %more, label %body, label %exit

body:
  %0 = phi i32 [ 0, %head ], [ %added, %body ]
  %1 = phi i32 [ 0, %head ], [ %next, %body ]
  %added = add i32 %0, %1
  %next = add nsw i32 %1, 1
  %2 = icmp slt i32 %next, %n
  br i1 %2, label %body, label %exit, !llvm.loop !0

exit:
  %3 = phi i32 [ 0, %head ], [ %added, %body ]
  ret i32 %3
}

; Each phi reads the other's old value, along two latches.
define i32 @swap(i1 %c) {
entry:
  br label %head

head:
  %more = call i1 @more()
  br i1 %more, label %body, label %exit

body:
  %0 = phi i32 [ 2, %head ], [ %3, %2 ]
  %1 = phi i32 [ 1, %head ], [ %4, %2 ]
  br i1 %c, label %2, label %other

other:
  call void @use(i32 %0)
  br label %2

2:
  %3 = phi i32 [ 3, %other ], [ %1, %body ]
  %4 = phi i32 [ %1, %other ], [ %0, %body ]
  %5 = call i1 @more()
  br i1 %5, label %body, label %exit

exit:
  %6 = phi i32 [ 1, %head ], [ %4, %2 ]
  ret i32 %6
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
  %0 = call i1 @more()
  br i1 %0, label %body, label %1, !llvm.loop !0

1:
  br label %again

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
