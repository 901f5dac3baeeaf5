; One memory attribute overrides another: the call writes.
; passes adce
; unchanged
; exits 0
; count 1 call void @set
@g = global i32 1
define void @set() #0 #1 {
  store i32 0, ptr @g
  ret void
}
define i32 @main() {
  call void @set()
  %v = load i32, ptr @g
  ret i32 %v
}
attributes #0 = { nounwind willreturn memory(read) }
attributes #1 = { memory(readwrite) }
