declare void @llvm.memcpy.p0.p0.i64(ptr, ptr, i64, i1)

; The copy takes the types of the fields that are accessed.
define i32 @fields(ptr %from) {
  %1 = load ptr, ptr %from, align 8
  %2 = getelementptr inbounds i8, ptr %from, i64 8
  %3 = load i32, ptr %2, align 8
  store i32 %3, ptr %1, align 4
  ret i32 %3
}

declare void @llvm.memset.p0.i64(ptr, i8, i64, i1)

; A wide load is put together from the parts.
define i32 @halves(i16 %low, i16 %high) {
  %1 = zext i16 %low to i32
  %2 = zext i16 %high to i32
  %3 = shl i32 %2, 16
  %4 = or i32 %1, %3
  ret i32 %4
}

define float @lane(<2 x float> %v) {
  %1 = extractelement <2 x float> %v, i32 0
  %2 = extractelement <2 x float> %v, i32 1
  ret float %2
}

; What is only copied stays in memory.
define void @filled(ptr %to, i32 %n) {
  %1 = alloca [28 x i8], align 4
  call void @llvm.memset.p0.i64(ptr align 4 %1, i8 0, i64 28, i1 false)
  store i32 %n, ptr %to, align 4
  %2 = getelementptr inbounds i8, ptr %to, i64 4
  call void @llvm.memcpy.p0.p0.i64(ptr align 4 %2, ptr align 4 %1, i64 28, i1 false)
  ret void
}

define i32 @whole_struct({ i8, i32 } %pair) {
  %1 = extractvalue { i8, i32 } %pair, 0
  %2 = extractvalue { i8, i32 } %pair, 1
  ret i32 %2
}

; A load of a choice of slots becomes a choice of values.
define ptr @chosen(i1 %c, ptr %x, ptr %y) {
  %1 = select i1 %c, ptr %x, ptr %y
  ret ptr %1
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
