declare void @opaque()
declare void @llvm.memset.p0.i64(ptr, i8, i64, i1)
declare void @llvm.memcpy.p0.p0.i64(ptr, ptr, i64, i1)
declare void @llvm.memmove.p0.p0.i64(ptr, ptr, i64, i1)

; The new copy has only the alignment that its offset leaves.
define void @through_a_temporary(ptr noalias %to, ptr %from) {
  %temp = alloca [32 x i8], align 16
  call void @llvm.memcpy.p0.p0.i64(ptr %temp, ptr align 16 %from, i64 32, i1 false)
  %part = getelementptr i8, ptr %temp, i64 4
  call void @llvm.memcpy.p0.p0.i64(ptr align 8 %to, ptr %part, i64 16, i1 false)
  ret void
}

define void @ends_may_overlap(ptr %to, ptr %from) {
  %temp = alloca [32 x i8]
  call void @llvm.memcpy.p0.p0.i64(ptr %temp, ptr %from, i64 32, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %temp, i64 32, i1 false)
  ret void
}

define void @there_and_back(ptr %p) {
  %temp = alloca [32 x i8]
  call void @llvm.memcpy.p0.p0.i64(ptr %temp, ptr %p, i64 32, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr %p, ptr %temp, i64 32, i1 false)
  ret void
}

define void @filled(ptr %to, i8 %byte) {
  %temp = alloca [32 x i8]
  call void @llvm.memset.p0.i64(ptr %temp, i8 %byte, i64 32, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %temp, i64 16, i1 false)
  ret void
}

define void @never_written(ptr %to) {
  %temp = alloca [32 x i8]
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %temp, i64 32, i1 false)
  ret void
}

; Nothing changes from here on.
define void @source_may_change(ptr %to, ptr %from) {
  %temp = alloca [32 x i8]
  call void @llvm.memcpy.p0.p0.i64(ptr %temp, ptr %from, i64 32, i1 false)
  call void @opaque()
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %temp, i64 32, i1 false)
  ret void
}

define void @freestanding(ptr %to, ptr %from) "no-builtins" {
  %temp = alloca [32 x i8]
  call void @llvm.memcpy.p0.p0.i64(ptr %temp, ptr %from, i64 32, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %temp, i64 32, i1 false)
  ret void
}

define void @first_overwrites_its_source(ptr noalias %to, ptr %p) {
  %next = getelementptr i8, ptr %p, i64 1
  call void @llvm.memmove.p0.p0.i64(ptr %next, ptr %p, i64 32, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %next, i64 32, i1 false)
  ret void
}

define void @second_is_longer(ptr noalias %to, ptr noalias %temp, ptr %from) {
  call void @llvm.memcpy.p0.p0.i64(ptr %temp, ptr %from, i64 16, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %temp, i64 32, i1 false)
  ret void
}

define void @volatile(ptr noalias %to, ptr %from) {
  %temp = alloca [32 x i8]
  call void @llvm.memcpy.p0.p0.i64(ptr %temp, ptr %from, i64 32, i1 true)
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %temp, i64 32, i1 false)
  ret void
}

define void @written_in_an_earlier_iteration(ptr %to, i1 %c) {
entry:
  %temp = alloca i64
  br label %loop
loop:
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %temp, i64 8, i1 false)
  store i64 1, ptr %temp
  br i1 %c, label %loop, label %exit
exit:
  ret void
}
