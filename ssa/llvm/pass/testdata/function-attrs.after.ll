define i32 @reads(ptr %p) nounwind willreturn memory(argmem: read) {
  %x = load i32, ptr %p
  ret i32 %x
}
