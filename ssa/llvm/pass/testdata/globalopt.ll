; These become constant.
@width = internal global i32 8
@table = internal global [4 x i32] [i32 2, i32 3, i32 5, i32 7]
@copied = internal global i32 1
@lent = internal global i32 1

; These do not.
@visible = global i32 1
@stored = internal global [2 x i32] zeroinitializer
@chosen = internal global i32 1
@passed = internal global i32 1
@pointed_to = internal global i32 1
@pointer = global ptr @pointed_to
@in_a_struct = internal global i32 1
@as_integer = internal global i32 1
@watched = internal global i32 1
@placed = internal global i32 1, section "mine"
@loaded = internal externally_initialized global i32 1
@empty = internal global [5000 x i8] zeroinitializer

declare void @look(ptr captures(none) readonly)
declare void @change(ptr captures(none))
declare void @llvm.memcpy.p0.p0.i64(ptr, ptr, i64, i1)

define i32 @reads(i2 %n, ptr %out) {
  %i = zext i2 %n to i64
  %p = getelementptr [4 x i32], ptr @table, i64 0, i64 %i
  %a = load i32, ptr %p
  %b = load i32, ptr @width
  call void @llvm.memcpy.p0.p0.i64(ptr %out, ptr @copied, i64 4, i1 false)
  call void @look(ptr @lent)
  %c = load volatile i32, ptr @watched
  %d = load i32, ptr @placed
  %e = load i32, ptr @loaded
  %f = load i8, ptr @empty
  %sum = add i32 %a, %b
  ret i32 %sum
}

define void @writes(i1 %which) {
  store i32 1, ptr getelementptr (i32, ptr @stored, i64 1)
  %p = select i1 %which, ptr @chosen, ptr @visible
  store i32 2, ptr %p
  call void @change(ptr @passed)
  %q = extractvalue { ptr } { ptr @in_a_struct }, 0
  store i32 3, ptr %q
  %r = inttoptr i64 ptrtoint (ptr @as_integer to i64) to ptr
  store i32 4, ptr %r
  ret void
}
