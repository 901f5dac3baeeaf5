@table = available_externally constant [2 x i32] [i32 1, i32 2]

define available_externally i32 @elsewhere(i32 %x) {
  ret i32 %x
}

; This one may exist nowhere else.
define available_externally i32 @forced(i32 %x) alwaysinline {
  ret i32 %x
}

define i32 @caller(i32 %x) {
  %y = call i32 @forced(i32 %x)
  ret i32 %y
}
