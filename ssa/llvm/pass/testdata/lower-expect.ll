declare i64 @llvm.expect.i64(i64, i64)

define i32 @unlikely(i64 %x) {
entry:
  %hinted = call i64 @llvm.expect.i64(i64 %x, i64 0)
  %failed = icmp ne i64 %hinted, 0
  br i1 %failed, label %fail, label %go
fail:
  ret i32 1
go:
  ret i32 0
}

declare i64 @llvm.expect.with.probability.i64(i64, i64, double)

define i32 @likely_case(i64 %x) {
entry:
  %inner = call i64 @llvm.expect.i64(i64 %x, i64 2)
  %hinted = call i64 @llvm.expect.i64(i64 %inner, i64 2)
  switch i64 %hinted, label %other [ i64 1, label %other
                                     i64 2, label %two ]
two:
  ret i32 2
other:
  ret i32 0
}

; A weak hint gives no weights.
define i32 @even_odds(i64 %x) {
entry:
  %hinted = call i64 @llvm.expect.with.probability.i64(i64 %x, i64 0, double 0.5)
  %failed = icmp ne i64 %hinted, 0
  br i1 %failed, label %fail, label %go
fail:
  ret i32 1
go:
  ret i32 0
}
