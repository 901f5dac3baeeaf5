declare void @llvm.assume(i1)

define ptr @assumed(ptr %p) {
  %set = icmp ne ptr %p, null
  call void @llvm.assume(i1 %set)
  ret ptr %p
}
