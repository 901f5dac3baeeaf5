declare void @llvm.memcpy.p0.p0.i64(ptr, ptr, i64, i1)

; The copy takes the types of the fields that are accessed.
define i32 @fields(ptr %from) {
  %pair = alloca { ptr, i32 }, align 8
  call void @llvm.memcpy.p0.p0.i64(ptr align 8 %pair, ptr align 8 %from, i64 16, i1 false)
  %second = getelementptr inbounds { ptr, i32 }, ptr %pair, i32 0, i32 1
  %n = load i32, ptr %second, align 8
  %p = load ptr, ptr %pair, align 8
  store i32 %n, ptr %p, align 4
  ret i32 %n
}

declare void @llvm.memset.p0.i64(ptr, i8, i64, i1)

; A wide load is put together from the parts.
define i32 @halves(i16 %low, i16 %high) {
  %union = alloca i32, align 4
  %upper = getelementptr i8, ptr %union, i64 2
  store i16 %low, ptr %union, align 4
  store i16 %high, ptr %upper, align 2
  %whole = load i32, ptr %union, align 4
  ret i32 %whole
}

define float @lane(<2 x float> %v) {
  %slot = alloca <2 x float>, align 8
  store <2 x float> %v, ptr %slot, align 8
  %second = getelementptr float, ptr %slot, i64 1
  %x = load float, ptr %second, align 4
  ret float %x
}

; What is only copied stays in memory.
define void @filled(ptr %to, i32 %n) {
  %slot = alloca [8 x i32], align 4
  call void @llvm.memset.p0.i64(ptr align 4 %slot, i8 0, i64 32, i1 false)
  store i32 %n, ptr %slot, align 4
  call void @llvm.memcpy.p0.p0.i64(ptr align 4 %to, ptr align 4 %slot, i64 32, i1 false)
  ret void
}

define i32 @whole_struct({ i8, i32 } %pair) {
  %slot = alloca { i8, i32 }, align 4
  store { i8, i32 } %pair, ptr %slot, align 4
  %second = getelementptr i8, ptr %slot, i64 4
  %n = load i32, ptr %second, align 4
  ret i32 %n
}

; A load of a choice of slots becomes a choice of values.
define ptr @chosen(i1 %c, ptr %x, ptr %y) {
  %a = alloca ptr, align 8
  %b = alloca ptr, align 8
  store ptr %x, ptr %a, align 8
  store ptr %y, ptr %b, align 8
  %either = select i1 %c, ptr %a, ptr %b
  %p = load ptr, ptr %either, align 8, !nonnull !{}
  ret ptr %p
}

; These stay: a pointer in halves, a byte of an i1, and a volatile access.
define void @left_alone(ptr %p, i1 %c) {
  %pointer = alloca ptr, align 8
  %flag = alloca i8, align 1
  %port = alloca i32, align 4
  store ptr %p, ptr %pointer, align 8
  %half = load i32, ptr %pointer, align 8
  store i1 %c, ptr %flag, align 1
  %byte = load i8, ptr %flag, align 1
  store i8 %byte, ptr %p, align 1
  store volatile i32 %half, ptr %port, align 4
  ret void
}
