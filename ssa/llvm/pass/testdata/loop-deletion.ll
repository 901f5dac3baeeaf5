define void @counted(i8 %n) {
entry:
  br label %head
head:
  %i = phi i8 [ 0, %entry ], [ %next, %head ]
  %next = add i8 %i, 1
  %more = icmp ne i8 %next, %n
  br i1 %more, label %head, label %exit
exit:
  ret void
}

define void @loop_must_progress(i8 %n) {
entry:
  br label %head
head:
  %i = phi i8 [ 0, %entry ], [ %next, %head ]
  %next = add i8 %i, 2
  %more = icmp ne i8 %next, %n
  br i1 %more, label %head, label %exit, !llvm.loop !0
exit:
  ret void
}

; The outer loop follows the inner one.
define i8 @nest(i1 %c, i8 %x) mustprogress {
entry:
  br label %outer
outer:
  br label %inner
inner:
  br i1 %c, label %inner, label %latch
latch:
  br i1 %c, label %outer, label %exit
exit:
  %result = phi i8 [ %x, %latch ]
  ret i8 %result
}

define i8 @result_is_used(i8 %n) {
entry:
  br label %head
head:
  %i = phi i8 [ 0, %entry ], [ %next, %head ]
  %next = add i8 %i, 1
  %more = icmp ne i8 %next, %n
  br i1 %more, label %head, label %exit
exit:
  ret i8 %i
}

; The inner loop's result makes the outer one's a recurrence.
define i32 @nest_of_sums(i32 %rows, i32 %columns) {
entry:
  br label %outer
outer:
  %r = phi i32 [ 0, %entry ], [ %r.next, %row.done ]
  %total = phi i32 [ 0, %entry ], [ %sum, %row.done ]
  %more.rows = icmp slt i32 %r, %rows
  br i1 %more.rows, label %inner, label %exit
inner:
  %c = phi i32 [ 0, %outer ], [ %c.next, %step ]
  %sum = phi i32 [ %total, %outer ], [ %sum.next, %step ]
  %more = icmp slt i32 %c, %columns
  br i1 %more, label %step, label %row.done
step:
  %sum.next = add i32 %sum, %c
  %c.next = add nsw i32 %c, 1
  br label %inner
row.done:
  %r.next = add nsw i32 %r, 1
  br label %outer
exit:
  ret i32 %total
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
