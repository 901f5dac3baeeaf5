; No target has an index of one bit, but a layout may.
; passes default<O2>
; cannot run
; count 1 getelementptr
target datalayout = "p:8:8:8:1"

define i8 @f(ptr %p) {
  %q = getelementptr i8, ptr %p, i8 1
  %v = load i8, ptr %q
  ret i8 %v
}
