; A callee must not write to its caller's object, whichever of the two says byval.
; passes inline
; exits 0
; count 0 call void @declared
; count 1 call void @undeclared
; count 1 call void @far
; count 1 alloca [2 x i64], align 32
; count 1 tail call
define void @set(ptr %p) noinline {
  store i64 9, ptr %p
  ret void
}

define void @ignore(ptr %p) noinline {
  ret void
}

define void @declared(ptr byval([2 x i64]) align 32 %p) {
  call void @set(ptr %p)
  tail call void @ignore(ptr %p)
  ret void
}

define void @undeclared(ptr %p) {
  store i64 9, ptr %p
  ret void
}

define void @far(ptr addrspace(1) byval(i64) %p) {
  store i64 9, ptr addrspace(1) %p
  ret void
}

define void @notRun(ptr %p, ptr addrspace(1) %q) {
  call void @undeclared(ptr byval(i64) %p)
  call void @far(ptr addrspace(1) byval(i64) %q)
  ret void
}

@object = global [2 x i64] zeroinitializer, align 32

define i32 @main() {
  call void @declared(ptr byval([2 x i64]) align 32 @object)
  %v = load i32, ptr @object
  ret i32 %v
}
