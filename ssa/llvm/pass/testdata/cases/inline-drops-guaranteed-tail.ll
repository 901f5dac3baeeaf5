; A tailcc call that is marked tail and stands before a ret takes no stack, also once it is inlined.
; passes default<O2>
; count 0 @dispatch
; count 2 tail call tailcc
; exits 0
target triple = "x86_64-pc-linux-gnu"
@next = global ptr @step
define internal tailcc i64 @dispatch(i64 %n) {
  %k = load volatile ptr, ptr @next
  %r = tail call tailcc i64 %k(i64 %n)
  ret i64 %r
}
define tailcc i64 @step(i64 %n) {
  %done = icmp eq i64 %n, 0
  br i1 %done, label %out, label %more
more:
  %m = sub i64 %n, 1
  %r = tail call tailcc i64 @dispatch(i64 %m)
  ret i64 %r
out:
  ret i64 0
}
define i32 @main() {
  %r = call tailcc i64 @step(i64 1200000)
  %t = trunc i64 %r to i32
  ret i32 %t
}
