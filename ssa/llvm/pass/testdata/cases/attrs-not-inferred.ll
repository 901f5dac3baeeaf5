; Bodies that say less of a function than they seem to.
; passes function-attrs
; count 1 @naked() naked {
; count 1 nobuiltin {
; count 1 @odr() {
; count 1 @weak() {
; count 1 @callsOdr() {
; count 0 willreturn
; count 1 @volatile(ptr %p) nounwind {
define void @naked() naked {
  call void asm sideeffect "jmp thrower", ""() nounwind
  unreachable
}

define void @_ZdlPv(ptr %p) nobuiltin {
  ret void
}

define linkonce_odr void @odr() {
  ret void
}

define weak void @weak() {
  ret void
}

define void @callsOdr() {
  call void @odr()
  ret void
}

define void @spins() {
  br label %loop
loop:
  br label %loop
}

define void @recurs() {
  call void @recurs()
  ret void
}

define void @volatile(ptr %p) {
  store volatile i8 0, ptr %p
  ret void
}
