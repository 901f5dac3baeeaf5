; No integer is as wide as this vector.
; passes sroa
; unchanged
; cannot run
; count 1 alloca
declare void @llvm.memset.p0.i64(ptr, i8, i64, i1)
define <200000 x i64> @f() {
  %a = alloca <200000 x i64>
  call void @llvm.memset.p0.i64(ptr %a, i8 1, i64 1600000, i1 false)
  %v = load <200000 x i64>, ptr %a
  ret <200000 x i64> %v
}
