target triple = "x86_64-pc-linux-gnu"

; The counter and its sum become wide, and the test one of equality.
define void @wide(ptr %a, i32 %n) {
entry:
  %any = icmp sgt i32 %n, 0
  br i1 %any, label %loop, label %exit
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  %next = add nsw i32 %i, 1
  %index = sext i32 %next to i64
  %p = getelementptr i32, ptr %a, i64 %index
  store i32 %i, ptr %p
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; No flag says so, but the test keeps the counter from wrapping.
define void @bounded(ptr %a, i8 %n) {
entry:
  %any = icmp sgt i8 %n, 0
  br i1 %any, label %loop, label %exit
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %loop ]
  %next = add i8 %i, 1
  %index = zext i8 %i to i64
  %p = getelementptr i8, ptr %a, i64 %index
  store i8 %i, ptr %p
  %more = icmp slt i8 %next, %n
  br i1 %more, label %loop, label %exit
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
