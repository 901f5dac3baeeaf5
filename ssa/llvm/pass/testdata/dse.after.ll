@g = global i32 0

declare void @opaque()
declare void @may_throw() memory(none)
declare void @look(ptr captures(none)) nounwind willreturn memory(argmem: read)
declare void @by_value(ptr byval(i32)) nounwind willreturn memory(none)
declare void @llvm.memset.p0.i64(ptr, i8, i64, i1)
declare void @llvm.memmove.p0.p0.i64(ptr, ptr, i64, i1)

; In this file each store of 0 goes, and every other stays.
define void @on_both_ways(ptr %p, i1 %c) {
entry:
  br i1 %c, label %then, label %else

then:
  store i64 1, ptr %p
  ret void

else:
  call void @llvm.memset.p0.i64(ptr %p, i8 2, i64 4, i1 false)
  ret void
}

define void @on_one_way(ptr %p, i1 %c) {
entry:
  store i32 1, ptr %p
  br i1 %c, label %then, label %exit
then:
  store i32 2, ptr %p
  br label %exit
exit:
  ret void
}

define void @in_part(ptr %p) {
  store i32 1, ptr %p
  store i16 2, ptr %p
  ret void
}

define void @slot() {
  %slot = alloca i32
  store i32 1, ptr %slot
  call void @look(ptr %slot)
  store i32 2, ptr %slot
  call void @by_value(ptr byval(i32) %slot)
  call void @opaque()
  ret void
}

define void @caller_may_catch(ptr noalias %p) {
  store i32 1, ptr %p
  call void @may_throw()
  store i32 2, ptr %p
  ret void
}

define void @read_by_what_overwrites_it(ptr %p, ptr %q) {
  store i32 1, ptr %p
  call void @llvm.memmove.p0.p0.i64(ptr %p, ptr %q, i64 8, i1 false)
  ret void
}

define void @ordered(ptr %p, ptr noalias %flag) {
  store i32 1, ptr %p
  store atomic i32 1, ptr %flag release, align 4
  store i32 2, ptr %p
  store volatile i32 3, ptr @g
  store i32 4, ptr @g
  ret void
}

; The last store overwrites only the last element.
define void @each_element(ptr %array, i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %j, %loop ]
  %p = getelementptr i32, ptr %array, i64 %i
  store i32 1, ptr %p
  %j = add i64 %i, 1
  %done = icmp eq i64 %j, %n
  br i1 %done, label %exit, label %loop
exit:
  store i32 2, ptr %p
  ret void
}

define void @then_halts() {
entry:
  store i32 1, ptr @g
  br label %halt
halt:
  br label %halt
}
