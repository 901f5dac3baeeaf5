; Two ways in, two latches, and an exit that is shared with a way round.
define i32 @everything(i32 %a, i1 %c) {
entry:
  switch i32 %a, label %0 [
    i32 1, label %other
    i32 2, label %exit
  ]

other:
  br label %0

0:
  %1 = phi i32 [ 1, %other ], [ 0, %entry ]
  br label %head

head:
  %i = phi i32 [ %next, %3 ], [ %1, %0 ]
  %next = add i32 %i, 1
  %again = icmp ult i32 %next, 3
  %both = and i1 %again, %c
  br i1 %both, label %3, label %second

second:
  %done = icmp sgt i32 %next, 9
  br i1 %done, label %2, label %3

2:
  br label %exit

3:
  br label %head

exit:
  %result = phi i32 [ 0, %entry ], [ %next, %2 ]
  ret i32 %result
}

define void @unsplittable(ptr %p) {
entry:
  indirectbr ptr %p, [label %head, label %exit]
head:
  indirectbr ptr %p, [label %head, label %exit]
exit:
  ret void
}
