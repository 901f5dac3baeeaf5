; What only alwaysinline gets, and what is left for LLVM if even that does not.
; passes inline,elim-avail-extern,globaldce
; cannot run
; count 1 call ptr @who()
; count 0 @key
; count 0 @variadic
; count 1 define available_externally void @forwards
declare ptr @llvm.returnaddress(i32)
declare void @target(...)

define ptr @who() {
  %a = call ptr @llvm.returnaddress(i32 0)
  ret ptr %a
}

define available_externally i32 @key(i32 %k) alwaysinline {
  %r = callbr i32 asm "# $1 ${2:l}", "=r,i,!i"(i32 %k) to label %no [label %yes]
no:
  ret i32 %r
yes:
  ret i32 1
}

define available_externally i32 @variadic(i32 %x, ...) alwaysinline {
  ret i32 %x
}

define available_externally void @forwards(...) alwaysinline {
  musttail call void (...) @target(...)
  ret void
}

define i32 @unoptimised() noinline optnone {
  %a = call ptr @who() alwaysinline
  %b = call i32 @key(i32 3)
  %c = call i32 (i32, ...) @variadic(i32 %b, double 1.0)
  call void (...) @forwards()
  ret i32 %c
}

define ptr @asks() {
  %a = call ptr @who()
  ret ptr %a
}
