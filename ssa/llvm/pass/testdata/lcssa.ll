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
  br i1 %c, label %left, label %latch
latch:
  br i1 %c, label %right, label %outer
left:
  br label %exit
right:
  br label %exit
exit:
  ret i32 %x
}

; The result of the invoke exists on its normal edge only.
define i32 @invoked(i1 %c) personality ptr @personality {
entry:
  br label %outer
outer:
  %x = invoke i32 @next() to label %inner unwind label %pad
inner:
  br i1 %c, label %inner, label %latch
latch:
  br i1 %c, label %outer, label %exit
pad:
  %caught = landingpad { ptr, i32 } cleanup
  ret i32 0
exit:
  ret i32 %x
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
