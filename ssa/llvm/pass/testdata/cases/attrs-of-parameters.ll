; passes function-attrs
; count 1 @copy(ptr captures(none) %to, ptr captures(none) readonly %from)
; count 1 @passes_on(ptr captures(none) %to, ptr captures(none) readonly %from)
; count 1 @tests(ptr captures(address) readonly %p)
; count 1 @keeps(ptr %stored, ptr %returned, ptr %counted, ptr %watched)
; count 1 @swaps(i1 %again, ptr %a, ptr %b)
@g = global ptr null

declare void @llvm.memcpy.p0.p0.i64(ptr captures(none), ptr captures(none), i64, i1)

define void @copy(ptr %to, ptr %from) {
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %from, i64 1, i1 false)
  ret void
}

define void @passes_on(ptr %to, ptr %from) {
  %next = getelementptr i8, ptr %from, i64 1
  call void @copy(ptr %to, ptr %next)
  ret void
}

define i1 @tests(ptr %p) {
  %null = icmp eq ptr %p, null
  ret i1 %null
}

define ptr @keeps(ptr %stored, ptr %returned, ptr %counted, ptr %watched) {
  store ptr %stored, ptr @g
  %n = ptrtoint ptr %counted to i64
  %x = load volatile i8, ptr %watched
  ret ptr %returned
}

; It writes %b too, in its second call.
define void @swaps(i1 %again, ptr %a, ptr %b) {
  store i8 0, ptr %a
  br i1 %again, label %more, label %done
more:
  call void @swaps(i1 false, ptr %b, ptr %a)
  br label %done
done:
  ret void
}
