declare void @use(...)
declare { i8, i1 } @llvm.uadd.with.overflow.i8(i8, i8)
declare { i8, i1 } @llvm.sadd.with.overflow.i8(i8, i8)

; Below 100, %x is a natural and can take 100 more as an unsigned number only. Nothing is known at the join.
define void @narrowed(i8 %x) {
entry:
  %small = icmp ult i8 %x, 100
  br i1 %small, label %then, label %join
then:
  %decided = icmp slt i8 %x, 100
  %open = icmp ult i8 %x, 99
  %wide = sext i8 %x to i32
  %third = sdiv exact i8 %x, 3
  %negated = sdiv i8 %x, -3
  %fits = call { i8, i1 } @llvm.uadd.with.overflow.i8(i8 %x, i8 100)
  %may_not = call { i8, i1 } @llvm.sadd.with.overflow.i8(i8 %x, i8 100)
  call void (...) @use(i1 %decided, i1 %open, i32 %wide, i8 %third, i8 %negated, { i8, i1 } %fits, { i8, i1 } %may_not)
  br label %join
join:
  %again = icmp ult i8 %x, 100
  call void (...) @use(i1 %again)
  ret void
}

; Only the counter that cannot wrap stays a natural.
define void @counters(i1 %c) {
entry:
  br label %head
head:
  %i = phi i8 [ 0, %entry ], [ %i.next, %head ]
  %j = phi i8 [ 0, %entry ], [ %j.next, %head ]
  %i.natural = icmp sge i8 %i, 0
  %j.natural = icmp sge i8 %j, 0
  call void (...) @use(i1 %i.natural, i1 %j.natural)
  %i.next = add nsw i8 %i, 1
  %j.next = add i8 %j, 1
  br i1 %c, label %head, label %exit
exit:
  ret void
}

; A conjunction tells of its parts only where it holds.
define i1 @conjunction(i8 %x, i1 %c) {
entry:
  %small = icmp ult i8 %x, 10
  %both = select i1 %c, i1 %small, i1 false
  br i1 %both, label %then, label %else
then:
  %decided = icmp ult i8 %x, 20
  ret i1 %decided
else:
  %open = icmp ult i8 %x, 10
  ret i1 %open
}

; The rest stay as they are. Only its two intervals together make %y 5, and %low may still be 0.
define i1 @differs_from_one_value(i8 %x, i8 %y) {
entry:
  %low = and i8 %x, 7
  %natural = icmp sge i8 %y, -1
  %large = icmp uge i8 %y, 5
  %either = and i1 %natural, %large
  br i1 %either, label %bounded, label %out
bounded:
  %above = icmp sle i8 %y, 5
  %below = icmp ne i8 %y, -1
  %five = and i1 %above, %below
  br i1 %five, label %one, label %out
one:
  %differ = icmp ne i8 %low, %y
  br i1 %differ, label %then, label %out
then:
  %zero = icmp eq i8 %low, 0
  ret i1 %zero
out:
  ret i1 false
}

define i1 @both_edges(i8 %x) {
entry:
  %small = icmp ult i8 %x, 10
  br i1 %small, label %next, label %next
next:
  %open = icmp ult i8 %x, 10
  ret i1 %open
}

; The sum may be poison, and then its frozen copy is any number.
define i1 @frozen(i8 %x) {
entry:
  %sum = add nuw i8 %x, 10
  %any = freeze i8 %sum
  br label %next
next:
  %open = icmp uge i8 %any, 10
  ret i1 %open
}
