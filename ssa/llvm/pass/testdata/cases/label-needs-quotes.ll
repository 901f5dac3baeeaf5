; A label may be defined as 1a: but needs quotes where it is used.
; passes adce
; count 1 label %"1a"
define i32 @main() {
  %dead = add i32 1, 2
  br label %"1a"
1a:
  ret i32 0
}
