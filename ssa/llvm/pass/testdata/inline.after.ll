define internal i32 @twice(i32 %x) {
  %sum = add i32 %x, %x
  ret i32 %sum
}

define i32 @caller(i32 %a) {
  %1 = add i32 %a, %a
  ret i32 %1
}
