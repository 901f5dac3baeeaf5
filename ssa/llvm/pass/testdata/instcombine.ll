define i1 @widened(i8 %x) {
  %wide = zext i8 %x to i32
  %less = sub i32 %wide, 48
  %is = icmp eq i32 %less, 0
  ret i1 %is
}
