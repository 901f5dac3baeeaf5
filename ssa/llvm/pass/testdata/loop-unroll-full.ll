declare void @use(i8)
declare i1 @stop()

; The counter wraps: 254, 255, 0.
define i8 @wraps() {
entry:
  br label %head
head:
  %i = phi i8 [ -2, %entry ], [ %next, %head ]
  call void @use(i8 %i)
  %next = add i8 %i, 1
  %more = icmp ne i8 %next, 1
  br i1 %more, label %head, label %exit
exit:
  ret i8 %next
}

; Each round may leave early, and the phis swap.
define i8 @two_exits(i8 %x, i8 %y) {
entry:
  br label %head
head:
  %i = phi i8 [ 0, %entry ], [ %next, %body ]
  %a = phi i8 [ %x, %entry ], [ %b, %body ]
  %b = phi i8 [ %y, %entry ], [ %a, %body ]
  %more = icmp slt i8 %i, 2
  br i1 %more, label %body, label %exit
body:
  %next = add nsw i8 %i, 1
  %stop = call i1 @stop()
  br i1 %stop, label %exit, label %head
exit:
  ret i8 %a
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
