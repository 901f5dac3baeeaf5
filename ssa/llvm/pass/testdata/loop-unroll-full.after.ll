declare void @use(i8)
declare i1 @stop()

; The counter wraps: 254, 255, 0.
define i8 @wraps() {
entry:
  br label %0

0:
  call void @use(i8 -2)
  br label %1

1:
  call void @use(i8 -1)
  br label %2

2:
  call void @use(i8 0)
  br label %exit

exit:
  %3 = phi i8 [ 1, %2 ]
  ret i8 %3
}

; Each round may leave early, and the phis swap.
define i8 @two_exits(i8 %x, i8 %y) {
entry:
  br label %0

0:
  br label %1

1:
  %2 = call i1 @stop()
  br i1 %2, label %exit, label %3

3:
  br label %4

4:
  %5 = call i1 @stop()
  br i1 %5, label %exit, label %6

6:
  br label %exit

exit:
  %7 = phi i8 [ %x, %6 ], [ %x, %1 ], [ %y, %4 ]
  ret i8 %7
}

; The rest stay as they are.
define void @steps_over_its_bound() {
entry:
  br label %head
head:
  %i = phi i8 [ 0, %entry ], [ %next, %head ]
  call void @use(i8 %i)
  %next = add i8 %i, 2
  %more = icmp ne i8 %next, 5
  br i1 %more, label %head, label %exit
exit:
  ret void
}

define void @too_many_rounds() {
entry:
  br label %head
head:
  %i = phi i8 [ 0, %entry ], [ %next, %head ]
  call void @use(i8 %i)
  %next = add i8 %i, 1
  %more = icmp ult i8 %next, 33
  br i1 %more, label %head, label %exit
exit:
  ret void
}

define void @disabled() {
entry:
  br label %head
head:
  %i = phi i8 [ 0, %entry ], [ %next, %head ]
  call void @use(i8 %i)
  %next = add i8 %i, 1
  %more = icmp ult i8 %next, 4
  br i1 %more, label %head, label %exit, !llvm.loop !0
exit:
  ret void
}

define void @has_its_own_count() {
entry:
  br label %head
head:
  %i = phi i8 [ 0, %entry ], [ %next, %head ]
  call void @use(i8 %i)
  %next = add i8 %i, 1
  %more = icmp ult i8 %next, 4
  br i1 %more, label %head, label %exit, !llvm.loop !2
exit:
  ret void
}

define void @allocates() {
entry:
  br label %head
head:
  %i = phi i8 [ 0, %entry ], [ %next, %head ]
  %slot = alloca i8
  %next = add i8 %i, 1
  %more = icmp ult i8 %next, 4
  br i1 %more, label %head, label %exit
exit:
  ret void
}

!0 = distinct !{!0, !1}
!1 = !{!"llvm.loop.unroll.disable"}
!2 = distinct !{!2, !3}
!3 = !{!"llvm.loop.unroll.count", i32 1}
