define void @counted(i8 %n) {
entry:
  br label %exit

exit:
  ret void
}

define void @loop_must_progress(i8 %n) {
entry:
  br label %exit

exit:
  ret void
}

; The outer loop follows the inner one.
define i8 @nest(i1 %c, i8 %x) mustprogress {
entry:
  br label %exit

exit:
  %result = phi i8 [ %x, %entry ]
  ret i8 %result
}

define i8 @result_is_used(i8 %n) {
entry:
  %0 = add i8 %n, -1
  br label %exit

exit:
  ret i8 %0
}

; The inner loop's result makes the outer one's a recurrence.
define i32 @nest_of_sums(i32 %rows, i32 %columns) {
entry:
  %0 = icmp sgt i32 %columns, 0
  %1 = select i1 %0, i32 %columns, i32 0
  %2 = lshr i32 %1, 1
  %3 = icmp sgt i32 %columns, 0
  %4 = select i1 %3, i32 %columns, i32 0
  %5 = add i32 %4, -1
  %6 = or i32 %5, 1
  %7 = mul i32 %2, %6
  %8 = mul i32 %2, %6
  %9 = mul i32 %2, %6
  %10 = freeze i32 %9
  %11 = icmp sgt i32 %rows, 0
  %12 = select i1 %11, i32 %rows, i32 0
  %13 = mul i32 %10, %12
  br label %exit

exit:
  ret i32 %13
}

; The rest stay as they are. This one never ends if %n is odd.
define void @steps_over_its_bound(i8 %n) {
entry:
  br label %head
head:
  %i = phi i8 [ 0, %entry ], [ %next, %head ]
  %next = add i8 %i, 2
  %more = icmp ne i8 %next, %n
  br i1 %more, label %head, label %exit
exit:
  ret void
}

; Nor does this one if %n is 255.
define void @at_most(i8 %n) {
entry:
  br label %head
head:
  %i = phi i8 [ 0, %entry ], [ %next, %head ]
  %next = add i8 %i, 1
  %more = icmp ule i8 %next, %n
  br i1 %more, label %head, label %exit
exit:
  ret void
}

define void @waits(ptr %p) mustprogress {
entry:
  br label %head
head:
  %flag = load atomic i8, ptr %p monotonic, align 1
  %clear = icmp eq i8 %flag, 0
  br i1 %clear, label %head, label %exit
exit:
  ret void
}

define i8 @exits_differ(i1 %c, i1 %d) mustprogress {
entry:
  br label %head
head:
  br i1 %c, label %latch, label %exit
latch:
  br i1 %d, label %head, label %exit
exit:
  %which = phi i8 [ 0, %head ], [ 1, %latch ]
  ret i8 %which
}

; The count bounds the rounds, but not the cycle within one.
define void @irreducible_inside(i1 %c, i1 %d) {
entry:
  br label %head
head:
  %i = phi i8 [ 0, %entry ], [ %next, %latch ]
  br i1 %c, label %left, label %right
left:
  br label %right
right:
  br i1 %d, label %left, label %latch
latch:
  %next = add i8 %i, 1
  %more = icmp ult i8 %next, 9
  br i1 %more, label %head, label %exit
exit:
  ret void
}

!0 = distinct !{!0, !1}
!1 = !{!"llvm.loop.mustprogress"}

; A product has no closed form.
define i8 @power(i8 %n) {
entry:
  br label %head
head:
  %i = phi i8 [ 0, %entry ], [ %next, %head ]
  %x = phi i8 [ 1, %entry ], [ %y, %head ]
  %y = mul i8 %x, 3
  %next = add i8 %i, 1
  %more = icmp ne i8 %next, %n
  br i1 %more, label %head, label %exit
exit:
  ret i8 %y
}
