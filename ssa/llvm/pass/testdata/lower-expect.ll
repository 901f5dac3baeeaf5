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
