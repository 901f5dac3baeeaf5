; Each round splits one more slot. What the last one makes must be promoted too, or the
; accesses would claim an alignment that their slot does not have.
; passes sroa
; count 0 alloca i32
declare void @llvm.memcpy.p0.p0.i64(ptr, ptr, i64, i1)

define void @f(ptr %out, i32 %x) {
  %a0 = alloca [4 x i8], align 16
  %a1 = alloca [4 x i8], align 16
  %a2 = alloca [4 x i8], align 16
  %a3 = alloca [4 x i8], align 16
  %a4 = alloca [4 x i8], align 16
  %a5 = alloca [4 x i8], align 16
  %a6 = alloca [4 x i8], align 16
  %a7 = alloca [4 x i8], align 16
  %a8 = alloca [4 x i8], align 16
  %a9 = alloca [4 x i8], align 16
  %a10 = alloca [4 x i8], align 16
  %a11 = alloca [4 x i8], align 16
  %a12 = alloca [4 x i8], align 16
  %a13 = alloca [4 x i8], align 16
  %a14 = alloca [4 x i8], align 16
  %a15 = alloca [4 x i8], align 16
  %a16 = alloca [4 x i8], align 16
  %a17 = alloca [4 x i8], align 16
  store i32 %x, ptr %a0, align 16
  call void @llvm.memcpy.p0.p0.i64(ptr align 16 %a1, ptr align 16 %a0, i64 4, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr align 16 %a2, ptr align 16 %a1, i64 4, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr align 16 %a3, ptr align 16 %a2, i64 4, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr align 16 %a4, ptr align 16 %a3, i64 4, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr align 16 %a5, ptr align 16 %a4, i64 4, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr align 16 %a6, ptr align 16 %a5, i64 4, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr align 16 %a7, ptr align 16 %a6, i64 4, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr align 16 %a8, ptr align 16 %a7, i64 4, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr align 16 %a9, ptr align 16 %a8, i64 4, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr align 16 %a10, ptr align 16 %a9, i64 4, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr align 16 %a11, ptr align 16 %a10, i64 4, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr align 16 %a12, ptr align 16 %a11, i64 4, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr align 16 %a13, ptr align 16 %a12, i64 4, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr align 16 %a14, ptr align 16 %a13, i64 4, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr align 16 %a15, ptr align 16 %a14, i64 4, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr align 16 %a16, ptr align 16 %a15, i64 4, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr align 16 %a17, ptr align 16 %a16, i64 4, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr %out, ptr %a17, i64 4, i1 false)
  ret void
}
