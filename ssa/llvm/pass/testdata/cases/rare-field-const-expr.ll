; LLVM folds the expression of the field number.
; passes adce
; unchanged
; cannot run
; warning
define ptr @f(ptr %p) {
  %q = getelementptr { i32, i32 }, ptr %p, i32 0, i32 add (i32 0, i32 1)
  ret ptr %q
}
