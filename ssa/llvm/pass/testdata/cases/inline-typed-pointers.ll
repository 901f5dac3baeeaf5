; The calls and the attributes that we add must be those of LLVM 14.
; passes inline,function-attrs
; count 0 call void @callee
; count 0 ptr
; count 0 memory(
%pair = type { i64, i64 }
declare void @use(%pair*, i32*)

define void @callee(%pair* byval(%pair) %p, i32 %n) alwaysinline {
  %slot = alloca i32, i32 %n
  call void @use(%pair* %p, i32* %slot)
  ret void
}

define void @caller(%pair* %p, i32 %n) {
  call void @callee(%pair* byval(%pair) %p, i32 %n)
  ret void
}

define i32 @reads(i32* %p) {
  %v = load i32, i32* %p
  ret i32 %v
}
