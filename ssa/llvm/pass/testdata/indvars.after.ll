target triple = "x86_64-pc-linux-gnu"

; The counter and its sum become wide, and the test one of equality.
define void @wide(ptr %a, i32 %n) {
entry:
  %any = icmp sgt i32 %n, 0
  br i1 %any, label %0, label %exit

0:
  %1 = sext i32 %n to i64
  br label %loop

loop:
  %2 = phi i64 [ 0, %0 ], [ %4, %loop ]
  %3 = trunc i64 %2 to i32
  %4 = add nsw i64 %2, 1
  %p = getelementptr i32, ptr %a, i64 %4
  store i32 %3, ptr %p
  %5 = icmp ne i64 %4, %1
  br i1 %5, label %loop, label %exit

exit:
  ret void
}

; No flag says so, but the test keeps the counter from wrapping.
define void @bounded(ptr %a, i8 %n) {
entry:
  %any = icmp sgt i8 %n, 0
  br i1 %any, label %0, label %exit

0:
  %1 = sext i8 %n to i64
  br label %loop

loop:
  %2 = phi i64 [ 0, %0 ], [ %4, %loop ]
  %3 = trunc i64 %2 to i8
  %4 = add nsw i64 %2, 1
  %p = getelementptr i8, ptr %a, i64 %2
  store i8 %3, ptr %p
  %5 = icmp ne i64 %4, %1
  br i1 %5, label %loop, label %exit

exit:
  ret void
}

; This one may wrap, and stays narrow.
define void @wraps(ptr %a, i8 %n) {
entry:
  %any = icmp sgt i8 %n, 0
  br i1 %any, label %loop, label %exit
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %loop ]
  %next = add i8 %i, 100
  %index = sext i8 %i to i64
  %p = getelementptr i8, ptr %a, i64 %index
  store i8 %i, ptr %p
  %more = icmp slt i8 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}
