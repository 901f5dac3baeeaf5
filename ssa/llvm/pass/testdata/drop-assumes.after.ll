declare void @llvm.assume(i1)

define ptr @assumed(ptr %p) {
  ret ptr %p
}
