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

!0 = !{!"branch_weights", i32 1, i32 2000}
