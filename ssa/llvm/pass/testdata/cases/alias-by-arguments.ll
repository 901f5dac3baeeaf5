; passes gvn
; count 0 %gone
; count 4 = load
declare void @copy(ptr captures(none), ptr captures(none) readonly)
declare void @allocates() memory(inaccessiblemem: readwrite)
declare void @fills(ptr) memory(read, argmem: readwrite)
declare void @fails() memory(errnomem: write)

define i32 @only_read() {
  %to = alloca i32
  %from = alloca i32
  store i32 1, ptr %to
  store i32 2, ptr %from
  call void @copy(ptr %to, ptr %from)
  %a = load i32, ptr %to
  %gone = load i32, ptr %from
  call void @copy(ptr %from, ptr %from)
  %b = load i32, ptr %from
  %x = add i32 %a, %gone
  %y = add i32 %x, %b
  ret i32 %y
}

define i32 @out_of_reach(ptr %p, ptr noalias %q) {
  store i32 1, ptr %p
  call void @allocates()
  call void @fills(ptr %q)
  %gone = load i32, ptr %p
  call void @fills(ptr %p)
  %a = load i32, ptr %p
  call void @fails()
  %b = load i32, ptr %p
  %x = add i32 %a, %gone
  %y = add i32 %x, %b
  ret i32 %y
}
