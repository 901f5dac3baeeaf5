declare i32 @step(i32)
declare i32 @personality(...)

; The two headers share one phi of the dispatch block. The self-loop stays.
define i32 @two_entries(i32 %a) {
entry:
  switch i32 %a, label %1 [
    i32 1, label %0
    i32 2, label %0
  ]

0:
  br label %2

1:
  br label %2

2:
  %3 = phi i32 [ 0, %1 ], [ 0, %6 ], [ 1, %0 ], [ 1, %5 ]
  %4 = phi i32 [ 0, %1 ], [ %4, %6 ], [ %a, %0 ], [ %x1, %5 ]
  switch i32 %3, label %ping [
    i32 1, label %pong
  ]

ping:
  %x = phi i32 [ %4, %2 ], [ %x1, %ping ]
  %x1 = call i32 @step(i32 %x)
  %again = icmp eq i32 %x1, 7
  br i1 %again, label %ping, label %5

5:
  br label %2

pong:
  %done = icmp eq i32 %4, 0
  br i1 %done, label %exit, label %6

6:
  br label %2

exit:
  ret i32 %4
}

define void @normal_edge(i1 %c) personality ptr @personality {
entry:
  br i1 %c, label %1, label %0

0:
  br label %2

1:
  br label %2

2:
  %3 = phi i32 [ 0, %1 ], [ 0, %7 ], [ 1, %0 ], [ 1, %5 ]
  %4 = phi i32 [ poison, %1 ], [ poison, %7 ], [ 0, %0 ], [ %x, %5 ]
  switch i32 %3, label %ping [
    i32 1, label %pong
  ]

ping:
  %x = invoke i32 @step(i32 0) to label %5 unwind label %pad

5:
  br label %2

pong:
  %6 = call i32 @step(i32 %4)
  br label %7

7:
  br label %2

pad:
  %caught = landingpad { ptr, i32 } cleanup
  ret void
}

; These two cannot be repaired, and get a warning.
define void @computed(ptr %p) {
entry:
  indirectbr ptr %p, [label %ping, label %pong]
ping:
  br label %pong
pong:
  br label %ping
}

define void @pad_entry() personality ptr @personality {
entry:
  invoke i32 @step(i32 0) to label %retry unwind label %pad
retry:
  invoke i32 @step(i32 1) to label %exit unwind label %pad
pad:
  %caught = landingpad { ptr, i32 } cleanup
  br label %retry
exit:
  ret void
}
