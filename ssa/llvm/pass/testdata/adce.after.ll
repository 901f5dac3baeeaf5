declare void @effect()

; %count feeds only itself. The loop stays, since it may never end.
define void @dead_cycle(i1 %more) {
entry:
  br label %head

head:
  br i1 %more, label %head, label %exit

exit:
  ret void
}

; The first branch decides nothing that matters. The second decides a live phi.
define i32 @branches(i32 %a, ptr %p) {
entry:
  br label %skip

skip:
  %negative = icmp slt i32 %a, 0
  br i1 %negative, label %empty, label %join

empty:
  br label %join

join:
  %sign = phi i32 [ -1, %empty ], [ 1, %skip ]
  ret i32 %sign
}

; Whether control gets stuck, here in an irreducible loop, is observable.
define void @endless(i32 %a) {
entry:
  switch i32 %a, label %exit [ i32 1, label %ping
                               i32 2, label %pong ]
ping:
  br label %pong
pong:
  br label %ping
exit:
  call void @effect()
  ret void
}
