; A counter whose step is poison still has its start in the first iteration.
; passes loop-vectorize
; count 1 freeze
target triple = "x86_64-pc-linux-gnu"

@a = global [8 x i32] zeroinitializer

define i32 @first(i32 %x) {
entry:
  %step = add nuw i32 %x, -1
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %k = phi i32 [ 3, %entry ], [ %k.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  store i32 %k, ptr %p
  %k.next = add i32 %k, %step
  %next = add i64 %i, 1
  %done = icmp eq i64 %next, 8
  br i1 %done, label %out, label %loop, !llvm.loop !0
out:
  %r = load i32, ptr @a
  ret i32 %r
}

!0 = distinct !{!0, !1}
!1 = !{!"llvm.loop.vectorize.width", i32 4}
