declare i32 @step(i32)
declare i32 @personality(...)

; The two headers share one phi of the dispatch block. The self-loop stays.
define i32 @two_entries(i32 %a) {
entry:
  switch i32 %a, label %ping [ i32 1, label %pong
                               i32 2, label %pong ]
ping:
  %x = phi i32 [ 0, %entry ], [ %y, %pong ], [ %x1, %ping ]
  %x1 = call i32 @step(i32 %x)
  %again = icmp eq i32 %x1, 7
  br i1 %again, label %ping, label %pong
pong:
  %y = phi i32 [ %a, %entry ], [ %a, %entry ], [ %x1, %ping ]
  %done = icmp eq i32 %y, 0
  br i1 %done, label %exit, label %ping
exit:
  ret i32 %y
}

define void @normal_edge(i1 %c) personality ptr @personality {
entry:
  br i1 %c, label %ping, label %pong
ping:
  %x = invoke i32 @step(i32 0) to label %pong unwind label %pad
pong:
  %y = phi i32 [ 0, %entry ], [ %x, %ping ]
  call i32 @step(i32 %y)
  br label %ping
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
