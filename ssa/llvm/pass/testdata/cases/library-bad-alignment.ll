; C has aligned_alloc fail for an alignment that is not valid, so that test stays.
; passes instcombine
; count 1 @aligned_alloc(i64 3, i64 9)
; count 1 @aligned_alloc(i64 16, i64 8)
; count 0 @aligned_alloc(i64 16, i64 32)
target datalayout = "e-m:e-i64:64-n8:16:32:64-S128"

define i1 @no_power_of_two() {
  %p = call ptr @aligned_alloc(i64 3, i64 9)
  %failed = icmp eq ptr %p, null
  ret i1 %failed
}

define i1 @no_multiple() {
  %p = call ptr @aligned_alloc(i64 16, i64 8)
  %failed = icmp eq ptr %p, null
  ret i1 %failed
}

define i1 @goes() {
  %p = call ptr @aligned_alloc(i64 16, i64 32)
  %failed = icmp eq ptr %p, null
  ret i1 %failed
}

declare noalias ptr @aligned_alloc(i64 allocalign, i64) allockind("alloc,uninitialized,aligned") "alloc-family"="malloc"
