define i32 @reads(ptr %p) {
  %x = load i32, ptr %p
  ret i32 %x
}
