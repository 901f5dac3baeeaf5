define internal i32 @twice(i32 %x) {
  %sum = add i32 %x, %x
  ret i32 %sum
}

define i32 @caller(i32 %a) {
  %r = call i32 @twice(i32 %a)
  ret i32 %r
}
