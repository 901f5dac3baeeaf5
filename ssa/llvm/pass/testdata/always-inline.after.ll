define i32 @marked(i32 %x) alwaysinline {
  %sum = add i32 %x, %x
  ret i32 %sum
}

define i32 @unmarked(i32 %x) {
  ret i32 %x
}

define i32 @caller(i32 %a) {
  %1 = add i32 %a, %a
  %c = call i32 @unmarked(i32 %1)
  ret i32 %c
}
