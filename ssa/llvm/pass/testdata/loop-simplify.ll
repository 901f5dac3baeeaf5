; Two ways in, two latches, and an exit that is shared with a way round.
define i32 @everything(i32 %a, i1 %c) {
entry:
  switch i32 %a, label %head [ i32 1, label %other
                               i32 2, label %exit ]
other:
  br label %head
head:
  %i = phi i32 [ 0, %entry ], [ 1, %other ], [ %next, %head ], [ %next, %second ]
  %next = add i32 %i, 1
  %again = icmp ult i32 %next, 3
  %both = and i1 %again, %c
  br i1 %both, label %head, label %second
second:
  %done = icmp sgt i32 %next, 9
  br i1 %done, label %exit, label %head
exit:
  %result = phi i32 [ 0, %entry ], [ %next, %second ]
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
