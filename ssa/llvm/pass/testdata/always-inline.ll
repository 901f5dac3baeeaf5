define i32 @marked(i32 %x) alwaysinline {
  %sum = add i32 %x, %x
  ret i32 %sum
}

define i32 @unmarked(i32 %x) {
  ret i32 %x
}

define i32 @caller(i32 %a) {
  %b = call i32 @marked(i32 %a)
  %c = call i32 @unmarked(i32 %b)
  ret i32 %c
}
