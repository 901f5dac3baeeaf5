; A signal handler may look at a store before an endless loop, irreducible or not.
; passes dse
; unchanged
; cannot run
; count 1 store i32 1
; exits 0
@g = global i32 0

define void @spin(i1 %c) noinline {
entry:
  store i32 1, ptr @g
  br i1 %c, label %a, label %b
a:
  br label %b
b:
  br label %a
}

declare ptr @signal(i32, ptr)
declare i32 @alarm(i32)
declare void @_exit(i32)

define void @look(i32 %signal) {
  %v = load volatile i32, ptr @g
  %r = xor i32 %v, 1
  call void @_exit(i32 %r)
  unreachable
}

define i32 @main() {
  call ptr @signal(i32 14, ptr @look)
  call i32 @alarm(i32 1)
  call void @spin(i1 true)
  ret i32 2
}
