; passes function-attrs
; count 1 @even(i4 %n) nounwind memory(none) {
; count 1 @odd(i4 %n) nounwind memory(none) {
; count 1 @calls_odd(i4 %n) nounwind memory(none) {
; count 1 @ping(i4 %n) nounwind memory(write) {
; count 1 @pong(i4 %n) nounwind memory(write) {
; count 1 @strong(i4 %n) {
; count 1 @weak(i4 %n) {
; count 1 @pong2(i4 %n) nounwind memory(write) {
; count 1 @strong2(i4 %n) {
@g = global i4 0

define i1 @even(i4 %n) {
  %end = icmp eq i4 %n, 0
  br i1 %end, label %done, label %more
more:
  %m = sub i4 %n, 1
  %r = call i1 @odd(i4 %m)
  ret i1 %r
done:
  ret i1 true
}

define i1 @odd(i4 %n) {
  %e = call i1 @even(i4 %n)
  %r = xor i1 %e, true
  ret i1 %r
}

define i1 @calls_odd(i4 %n) {
  %r = call i1 @odd(i4 %n)
  ret i1 %r
}

; What one function of a cycle does, all do.
define void @ping(i4 %n) {
  store i4 %n, ptr @g
  %end = icmp eq i4 %n, 0
  br i1 %end, label %done, label %more
more:
  call void @pong(i4 %n)
  br label %done
done:
  ret void
}

define void @pong(i4 %n) {
  %m = sub i4 %n, 1
  call void @ping(i4 %m)
  ret void
}

; The linker may replace a part of this cycle.
define weak void @weak(i4 %n) {
  %end = icmp eq i4 %n, 0
  br i1 %end, label %done, label %more
more:
  call void @strong(i4 %n)
  br label %done
done:
  ret void
}

define void @strong(i4 %n) {
  %m = sub i4 %n, 1
  call void @weak(i4 %m)
  ret void
}

; The same two cycles, with their turns the other way round.
define void @pong2(i4 %n) {
  %m = sub i4 %n, 1
  call void @ping2(i4 %m)
  ret void
}

define void @ping2(i4 %n) {
  store i4 %n, ptr @g
  %end = icmp eq i4 %n, 0
  br i1 %end, label %done, label %more
more:
  call void @pong2(i4 %n)
  br label %done
done:
  ret void
}

define void @strong2(i4 %n) {
  %m = sub i4 %n, 1
  call void @weak2(i4 %m)
  ret void
}

define weak void @weak2(i4 %n) {
  %end = icmp eq i4 %n, 0
  br i1 %end, label %done, label %more
more:
  call void @strong2(i4 %n)
  br label %done
done:
  ret void
}
