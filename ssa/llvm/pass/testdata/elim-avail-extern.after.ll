@table = external constant [2 x i32]

declare i32 @elsewhere(i32)

; This one may exist nowhere else.
define available_externally i32 @forced(i32 %x) alwaysinline {
  ret i32 %x
}

define i32 @caller(i32 %x) {
  %y = call i32 @forced(i32 %x)
  ret i32 %y
}
