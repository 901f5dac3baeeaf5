declare i32 @next()
declare i32 @personality(...)
declare void @llvm.lifetime.end.p0(i64, ptr)

; %x leaves two loops, the outer one by two exits.
define i32 @nested(i1 %c) {
entry:
  br label %outer

outer:
  br label %inner

inner:
  %x = call i32 @next()
  br i1 %c, label %inner, label %middle

middle:
  %0 = phi i32 [ %x, %inner ]
  br i1 %c, label %left, label %latch

latch:
  br i1 %c, label %right, label %outer

left:
  %1 = phi i32 [ %0, %middle ]
  br label %exit

right:
  %2 = phi i32 [ %0, %latch ]
  br label %exit

exit:
  %3 = phi i32 [ %1, %left ], [ %2, %right ]
  ret i32 %3
}

; The result of the invoke exists on its normal edge only.
define i32 @invoked(i1 %c) personality ptr @personality {
entry:
  br label %outer

outer:
  %x = invoke i32 @next() to label %0 unwind label %pad

0:
  br label %inner

inner:
  br i1 %c, label %inner, label %latch

latch:
  br i1 %c, label %outer, label %exit

pad:
  %caught = landingpad { ptr, i32 } cleanup
  ret i32 0

exit:
  %1 = phi i32 [ %x, %latch ]
  ret i32 %1
}

; A lifetime marker must name its alloca itself.
define void @marker(i1 %c) {
entry:
  br label %head
head:
  %slot = alloca i32
  br i1 %c, label %head, label %exit
exit:
  call void @llvm.lifetime.end.p0(i64 4, ptr %slot)
  ret void
}
