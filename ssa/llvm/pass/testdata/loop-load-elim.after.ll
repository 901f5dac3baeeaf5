target triple = "x86_64-pc-linux-gnu"

define void @carried(ptr %a, i64 %n) {
entry:
  %any = icmp sgt i64 %n, 0
  br i1 %any, label %0, label %exit

0:
  %1 = load i32, ptr %a
  br label %loop

loop:
  %2 = phi i32 [ %1, %0 ], [ %y, %loop ]
  %i = phi i64 [ 0, %0 ], [ %next, %loop ]
  %next = add nsw i64 %i, 1
  %q = getelementptr inbounds i32, ptr %a, i64 %next
  %y = mul i32 %2, 3
  store i32 %y, ptr %q
  %more = icmp slt i64 %next, %n
  br i1 %more, label %loop, label %exit

exit:
  ret void
}

; The other store may hit the array.
define void @disturbed(ptr %a, ptr %b, i64 %n) {
entry:
  %any = icmp sgt i64 %n, 0
  br i1 %any, label %loop, label %exit
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %next = add nsw i64 %i, 1
  %p = getelementptr inbounds i32, ptr %a, i64 %i
  %q = getelementptr inbounds i32, ptr %a, i64 %next
  %x = load i32, ptr %p
  %y = mul i32 %x, 3
  store i32 %y, ptr %q
  store i32 1, ptr %b
  %more = icmp slt i64 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}
