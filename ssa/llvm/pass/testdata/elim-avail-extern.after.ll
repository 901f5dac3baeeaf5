declare i32 @elsewhere()

define i32 @caller() {
  %r = call i32 @elsewhere()
  ret i32 %r
}
