; An object that is only written and freed goes. One that is read, that escapes, or whose failure is meant stays.
; passes gvn,instcombine
; count 3 call ptr @malloc
; count 0 call ptr @calloc
; count 2 call void @free
; count 1 call noalias ptr @_Znwm
; count 1 call void @_ZdlPv
; count 1 call ptr @get
target datalayout = "e-m:e-i64:64-n8:16:32:64-S128"

define i1 @goes(i32 %x) {
  %p = call ptr @calloc(i64 2, i64 8)
  %failed = icmp eq ptr %p, null
  %field = getelementptr i8, ptr %p, i64 4
  store i32 %x, ptr %field
  call void @llvm.memset.p0.i64(ptr %p, i8 1, i64 4, i1 false)
  call void @free(ptr %p)
  call void @free(ptr null)
  ret i1 %failed
}

define i32 @reads_zero(i32 %x) {
  %p = call ptr @calloc(i64 2, i64 4)
  store i32 %x, ptr %p
  %second = getelementptr i8, ptr %p, i64 4
  %r = load i32, ptr %second
  call void @free(ptr %p)
  ret i32 %r
}

define void @is_copied_from(ptr %out) {
  %p = call ptr @malloc(i64 4)
  store i32 7, ptr %p
  call void @llvm.memcpy.p0.p0.i64(ptr %out, ptr %p, i64 4, i1 false)
  call void @free(ptr %p)
  ret void
}

define void @escapes(ptr %out) {
  %p = call ptr @malloc(i64 4)
  store ptr %p, ptr %out
  ret void
}

define i1 @is_meant_to_fail() {
  %p = call ptr @malloc(i64 -1)
  %failed = icmp eq ptr %p, null
  call void @free(ptr %p)
  ret i1 %failed
}

define internal void @operators() {
  %expression = call noalias ptr @_Znwm(i64 8) builtin
  call void @_ZdlPv(ptr %expression) builtin
  %by.name = call noalias ptr @_Znwm(i64 8)
  call void @_ZdlPv(ptr %by.name)
  ret void
}

define internal void @families() {
  %p = call ptr @get(i64 8)
  call void @put(ptr %p)
  %q = call ptr @get(i64 8)
  call void @put_elsewhere(ptr %q)
  ret void
}

declare noalias ptr @malloc(i64)
declare noalias ptr @calloc(i64, i64)
declare void @free(ptr)
declare ptr @_Znwm(i64) nobuiltin
declare void @_ZdlPv(ptr) nobuiltin
declare noalias ptr @get(i64) allockind("alloc,uninitialized") "alloc-family"="own"
declare void @put(ptr allocptr) allockind("free") "alloc-family"="own"
declare void @put_elsewhere(ptr allocptr) allockind("free") "alloc-family"="other"
declare void @llvm.memset.p0.i64(ptr, i8, i64, i1)
declare void @llvm.memcpy.p0.p0.i64(ptr, ptr, i64, i1)
