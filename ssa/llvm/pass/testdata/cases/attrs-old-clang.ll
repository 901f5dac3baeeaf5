; LLVM 14 cannot read memory(...), and only the name of the compiler shows that this module is for it.
; passes function-attrs
; count 1 readnone
define i32 @same(i32 %x) {
  ret i32 %x
}

!llvm.ident = !{!0}
!0 = !{!"Debian clang version 14.0.6"}
