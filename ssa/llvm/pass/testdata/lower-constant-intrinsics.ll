@small = global [4 x i8] zeroinitializer
@large = global [9 x i8] zeroinitializer

declare i1 @llvm.is.constant.i32(i32)
declare i1 @llvm.is.constant.p0(ptr)
declare i64 @llvm.objectsize.i64.p0(ptr, i1, i1, i1)
declare ptr @malloc(i64) allocsize(0)
declare void @use(i64)

; The first answer makes the argument of the second constant. An address is none before linking.
define i1 @constants(i32 %x) {
  %first = call i1 @llvm.is.constant.i32(i32 %x)
  %y = select i1 %first, i32 %x, i32 7
  %second = call i1 @llvm.is.constant.i32(i32 %y)
  %address = call i1 @llvm.is.constant.p0(ptr @small)
  %r = xor i1 %second, %address
  ret i1 %r
}

; Unknown as the most and as the least; then the most and the least of two objects.
define void @bounds(ptr %p, i1 %c) {
  %most = call i64 @llvm.objectsize.i64.p0(ptr %p, i1 false, i1 true, i1 false)
  call void @use(i64 %most)
  %least = call i64 @llvm.objectsize.i64.p0(ptr %p, i1 true, i1 true, i1 false)
  call void @use(i64 %least)
  %either = select i1 %c, ptr @small, ptr @large
  %inside = getelementptr i8, ptr %either, i64 1
  %eight = call i64 @llvm.objectsize.i64.p0(ptr %inside, i1 false, i1 true, i1 false)
  call void @use(i64 %eight)
  %three = call i64 @llvm.objectsize.i64.p0(ptr %inside, i1 true, i1 true, i1 false)
  call void @use(i64 %three)
  ret void
}

define i64 @computed(i64 %n, i64 %i) {
  %p = call ptr @malloc(i64 %n)
  %q = getelementptr i32, ptr %p, i64 %i
  %room = call i64 @llvm.objectsize.i64.p0(ptr %q, i1 false, i1 true, i1 true)
  ret i64 %room
}

declare i1 @llvm.is.constant.a3i8([3 x i8])
declare i1 @llvm.is.constant.v2i64(<2 x i64>)

; A string that looks like the name of a symbol is no address, and one deep in a vector is.
define i1 @parts() {
  %text = call i1 @llvm.is.constant.a3i8([3 x i8] c"a@b")
  %address = call i1 @llvm.is.constant.v2i64(<2 x i64> <i64 1, i64 ptrtoint (ptr @small to i64)>)
  %r = icmp ugt i1 %text, %address
  ret i1 %r
}
