; The data layout may name address spaces.
; passes adce
; unchanged
; cannot run
target datalayout = "p5(priv):32:32"

define void @f(ptr addrspace("priv") %p) {
  store i32 0, ptr addrspace(5) %p
  ret void
}
