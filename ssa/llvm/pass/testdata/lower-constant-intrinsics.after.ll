@small = global [4 x i8] zeroinitializer
@large = global [9 x i8] zeroinitializer

declare i1 @llvm.is.constant.i32(i32)
declare i1 @llvm.is.constant.p0(ptr)
declare i64 @llvm.objectsize.i64.p0(ptr, i1, i1, i1)
declare ptr @malloc(i64) allocsize(0)
declare void @use(i64)

; The first answer makes the argument of the second constant. An address is none before linking.
define i1 @constants(i32 %x) {
  ret i1 true
}

; Unknown as the most and as the least; then the most and the least of two objects.
define void @bounds(ptr %p, i1 %c) {
  call void @use(i64 -1)
  call void @use(i64 0)
  %either = select i1 %c, ptr @small, ptr @large
  %inside = getelementptr i8, ptr %either, i64 1
  call void @use(i64 8)
  call void @use(i64 3)
  ret void
}

define i64 @computed(i64 %n, i64 %i) {
  %1 = mul i64 %n, 1
  %p = call ptr @malloc(i64 %n)
  %2 = mul i64 %i, 4
  %3 = add i64 0, %2
  %q = getelementptr i32, ptr %p, i64 %i
  %4 = icmp ult i64 %1, %3
  %5 = sub i64 %1, %3
  %6 = select i1 %4, i64 0, i64 %5
  ret i64 %6
}

declare i1 @llvm.is.constant.a3i8([3 x i8])
declare i1 @llvm.is.constant.v2i64(<2 x i64>)

; A string that looks like the name of a symbol is no address, and one deep in a vector is.
define i1 @parts() {
  ret i1 true
}
