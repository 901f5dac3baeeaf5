; a[i] is apart from a[i+1], and a[i].x from any a[j].y. An index that may wrap before it is extended says nothing.
; passes gvn
; count 2 ret i32 1
; count 1 load i32
define i32 @next(ptr %a, i32 %i) {
  %j = add nsw i32 %i, 1
  %p = getelementptr i32, ptr %a, i32 %i
  %q = getelementptr i32, ptr %a, i32 %j
  store i32 1, ptr %p
  store i32 2, ptr %q
  %x = load i32, ptr %p
  ret i32 %x
}

define i32 @fields(ptr %a, i64 %i, i64 %j) {
  %p = getelementptr { i32, i32 }, ptr %a, i64 %i, i32 0
  %q = getelementptr { i32, i32 }, ptr %a, i64 %j, i32 1
  store i32 1, ptr %p
  store i32 2, ptr %q
  %x = load i32, ptr %p
  ret i32 %x
}

define i32 @wraps(ptr %a, i2 %i) {
  %j = add i2 %i, 1
  %index = zext i2 %i to i64
  %other = zext i2 %j to i64
  %later = add i64 %other, 3
  %p = getelementptr i32, ptr %a, i64 %index
  %q = getelementptr i32, ptr %a, i64 %later
  store i32 1, ptr %p
  store i32 2, ptr %q
  %x = load i32, ptr %p
  ret i32 %x
}
