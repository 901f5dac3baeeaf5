; Nothing is known of this attachment, so a merged instruction cannot keep it.
; passes early-cse
; count 0 !mine
define i32 @f(i32 %x) {
  %a = add i32 %x, 1, !mine !{}
  %b = add i32 %x, 1, !mine !{}
  %c = mul i32 %a, %b
  ret i32 %c
}
