@kept = global ptr null

declare i32 @next(i32)
declare i32 @look(ptr captures(none))
declare i32 @twice() returns_twice

; Both calls end the function, though one does so by way of a phi.
define i32 @siblings(i32 %x) {
  %first = call i32 @next(i32 %x)
  %zero = icmp eq i32 %first, 0
  br i1 %zero, label %more, label %direct
more:
  %y = call i32 @next(i32 1)
  br label %done
direct:
  %z = call i32 @next(i32 2)
  ret i32 %z
done:
  %r = phi i32 [ %y, %more ]
  ret i32 %r
}

; Only the call in %untouched cannot reach the alloca.
define i32 @frame(i2 %way) {
  %slot = alloca i32
  store i32 7, ptr %slot
  switch i2 %way, label %untouched [ i2 0, label %lent
                                     i2 1, label %captured ]
lent:
  %a = call i32 @look(ptr %slot)
  ret i32 %a
captured:
  store ptr %slot, ptr @kept
  br label %later
later:
  %b = call i32 @read_kept()
  ret i32 %b
untouched:
  %c = call i32 @look(ptr %slot)
  %d = call i32 @next(i32 %c)
  ret i32 %d
}

define internal i32 @read_kept() {
  %p = load ptr, ptr @kept
  store ptr null, ptr @kept
  %x = load i32, ptr %p
  ret i32 %x
}

define i32 @by_value(ptr byval(i32) %p) {
  %x = call i32 @look(ptr %p)
  ret i32 %x
}

define i32 @after_setjmp() {
  %x = call i32 @twice()
  %y = call i32 @next(i32 %x)
  ret i32 %y
}

define i32 @disabled(i32 %x) "disable-tail-calls"="true" {
  %y = call i32 @next(i32 %x)
  ret i32 %y
}

define i32 @refused(i32 %x) {
  %y = notail call i32 @next(i32 %x)
  ret i32 %y
}

; The parameters change in parallel, and %step not at all.
define i8 @swap(i4 %n, i8 %a, i8 %b, i8 %step) {
  %slot = alloca i8
  store i8 %a, ptr %slot
  %end = icmp eq i4 %n, 0
  br i1 %end, label %done, label %more
more:
  %m = sub i4 %n, 1
  %old = load i8, ptr %slot
  %c = add i8 %old, %step
  %r = call i8 @swap(i4 %m, i8 %b, i8 %c, i8 %step)
  br label %done
done:
  %result = phi i8 [ %a, %0 ], [ %r, %more ]
  ret i8 %result
}

; In the other order the sum overflows, so nsw goes.
define i8 @sum(i2 %n) {
  switch i2 %n, label %more [ i2 0, label %done
                              i2 -1, label %scaled ]
more:
  %m = sub i2 %n, 1
  %x = call i8 @sum(i2 %m)
  %y = add nsw i8 %x, 100
  %z = add nsw i8 1, %y
  ret i8 %z
scaled: ; a second kind of operation keeps its call
  %p = call i8 @sum(i2 1)
  %q = mul i8 %p, 3
  ret i8 %q
done:
  ret i8 -100
}

; None of these may become a loop: the result is used twice, subtracted, or not returned.
define i8 @no_accumulator(i2 %n) {
  %m = sub i2 %n, 1
  switch i2 %n, label %done [ i2 1, label %doubled
                              i2 -2, label %subtracted
                              i2 -1, label %ignored ]
doubled:
  %a = call i8 @no_accumulator(i2 %m)
  %b = add i8 %a, %a
  ret i8 %b
subtracted:
  %c = call i8 @no_accumulator(i2 %m)
  %d = sub i8 5, %c
  ret i8 %d
ignored:
  %e = call i8 @no_accumulator(i2 %m)
  ret i8 9
done:
  ret i8 3
}

; Each level reads the alloca of the one before.
define internal i8 @chain(i2 %n, ptr captures(none) %outer) {
  %own = alloca i8
  store i8 1, ptr %own
  %x = load i8, ptr %outer
  store i8 2, ptr %own
  %end = icmp eq i2 %n, 0
  br i1 %end, label %done, label %more
more:
  %m = sub i2 %n, 1
  %r = call i8 @chain(i2 %m, ptr %own)
  ret i8 %r
done:
  ret i8 %x
}

define i8 @start_chain(i2 %n, ptr %p) {
  %r = call i8 @chain(i2 %n, ptr %p)
  ret i8 %r
}

; A loop would never give the stack back.
define void @dynamic(i2 %n) {
  %slot = alloca i8, i2 %n
  %end = icmp eq i2 %n, 0
  br i1 %end, label %done, label %more
more:
  %m = sub i2 %n, 1
  call void @dynamic(i2 %m)
  br label %done
done:
  ret void
}
