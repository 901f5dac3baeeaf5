; The parts of a slot stay in its address space.
; passes sroa
; count 1 alloca [12 x i8], align 1, addrspace(5)
declare void @llvm.memcpy.p5.p0.i64(ptr addrspace(5), ptr, i64, i1)
declare void @llvm.memcpy.p0.p5.i64(ptr, ptr addrspace(5), i64, i1)
define i32 @f(ptr %p, ptr %q) {
  %a = alloca [16 x i8], addrspace(5)
  call void @llvm.memcpy.p5.p0.i64(ptr addrspace(5) %a, ptr %p, i64 16, i1 false)
  call void @llvm.memcpy.p0.p5.i64(ptr %q, ptr addrspace(5) %a, i64 16, i1 false)
  %v = load i32, ptr addrspace(5) %a, align 1
  ret i32 %v
}
