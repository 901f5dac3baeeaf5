define i1 @widened(i8 %x) {
  %1 = icmp eq i8 %x, 48
  ret i1 %1
}
