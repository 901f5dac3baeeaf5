define available_externally i32 @elsewhere() {
  ret i32 1
}

define i32 @caller() {
  %r = call i32 @elsewhere()
  ret i32 %r
}
