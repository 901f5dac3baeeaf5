; What a caller gains, loses and keeps, and what it may not take in.
; passes inline
; count 1 @setsCanary() {
; count 1 @weaklyGuarded() sspstrong {
; count 1 call void @guarded()
; count 1 @flushes() "denormal-fp-math"="preserve-sign" {
; count 1 @progresses() null_pointer_is_valid speculative_load_hardening {
; count 1 call void @plain()
declare void @use()

define void @guarded() sspstrong {
  call void @use()
  ret void
}

define void @setsCanary() {
  call void @guarded() alwaysinline
  ret void
}

define void @weaklyGuarded() ssp {
  call void @guarded() nounwind
  ret void
}

define void @unguarded() {
  call void @guarded(), !annotation !{!"stays"}
  ret void
}

define void @plain() {
  call void @use()
  ret void
}

define void @flushes() "denormal-fp-math"="preserve-sign" "no-nans-fp-math"="true" {
  call void @plain() alwaysinline
  ret void
}

define void @withoutVectors() "target-features"="-sse" {
  call void @plain()
  ret void
}

define void @spins() alwaysinline null_pointer_is_valid speculative_load_hardening {
  br label %loop
loop:
  br label %loop
}

define void @progresses() mustprogress {
  call void @spins()
  ret void
}
