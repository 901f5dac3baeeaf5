declare i64 @llvm.expect.i64(i64, i64)

define i32 @unlikely(i64 %x) {
entry:
  %failed = icmp ne i64 %x, 0
  br i1 %failed, label %fail, label %go, !prof !0

fail:
  ret i32 1

go:
  ret i32 0
}

declare i64 @llvm.expect.with.probability.i64(i64, i64, double)

define i32 @likely_case(i64 %x) {
entry:
  switch i64 %x, label %other [
    i64 1, label %other
    i64 2, label %two
  ], !prof !1

two:
  ret i32 2

other:
  ret i32 0
}

; A weak hint gives no weights.
define i32 @even_odds(i64 %x) {
entry:
  %failed = icmp ne i64 %x, 0
  br i1 %failed, label %fail, label %go

fail:
  ret i32 1

go:
  ret i32 0
}

!0 = !{!"branch_weights", i32 1, i32 2000}
!1 = !{!"branch_weights", i32 1, i32 1, i32 2000}
