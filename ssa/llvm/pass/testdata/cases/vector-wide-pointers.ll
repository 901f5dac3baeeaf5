; No lane holds a pointer of 128 bits.
; passes loop-vectorize
; unchanged
; cannot run
target datalayout = "e-p:128:128:128:64"
target triple = "x86_64-pc-linux-gnu"

define void @nulls(ptr %a, ptr %wanted) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %p = getelementptr ptr, ptr %a, i64 %i
  %x = load ptr, ptr %p
  %found = icmp eq ptr %x, %wanted
  %y = select i1 %found, ptr null, ptr %x
  store ptr %y, ptr %p
  %next = add i64 %i, 1
  %done = icmp eq i64 %next, 8
  br i1 %done, label %out, label %loop, !llvm.loop !0
out:
  ret void
}

!0 = distinct !{!0, !1}
!1 = !{!"llvm.loop.vectorize.width", i32 4}
