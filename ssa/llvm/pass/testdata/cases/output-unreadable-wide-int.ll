; The result has more digits than the parser reads, so it is not folded.
; passes sccp
; unchanged
; cannot run
; count 1 shl
define i400000 @f() {
  %x = shl i400000 1, 399990
  ret i400000 %x
}
