; Of 2^32 + 8 iterations only the first eight load. The count must not be cut to the width of an address.
; passes loop-vectorize
; unchanged
; cannot run
target datalayout = "e-p:32:32"
target triple = "i686-pc-linux-gnu"

@a = global [8 x i32] zeroinitializer

define i32 @total() "target-features"="+sse2" {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %join ]
  %sum = phi i32 [ 0, %entry ], [ %sum.next, %join ]
  %inside = icmp ult i64 %i, 8
  br i1 %inside, label %read, label %join
read:
  %p = getelementptr i32, ptr @a, i64 %i
  %x = load i32, ptr %p
  br label %join
join:
  %y = phi i32 [ %x, %read ], [ 1, %loop ]
  %sum.next = add i32 %sum, %y
  %next = add i64 %i, 1
  %done = icmp eq i64 %next, 4294967304
  br i1 %done, label %out, label %loop, !llvm.loop !0
out:
  ret i32 %sum.next
}

!0 = distinct !{!0, !1}
!1 = !{!"llvm.loop.vectorize.width", i32 4}
