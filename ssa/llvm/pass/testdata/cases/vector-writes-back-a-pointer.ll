; A store on a condition writes back the other lanes. A pointer must not pass through an integer that way.
; passes loop-vectorize
; unchanged
target triple = "x86_64-pc-linux-gnu"

@a = global [8 x ptr] zeroinitializer
@x = global i32 7

define i32 @tagged() {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %join ]
  %p = getelementptr ptr, ptr @a, i64 %i
  %early = icmp ult i64 %i, 2
  br i1 %early, label %pointer, label %number
pointer:
  store ptr @x, ptr %p
  br label %join
number:
  store i64 %i, ptr %p
  br label %join
join:
  %next = add i64 %i, 1
  %done = icmp eq i64 %next, 8
  br i1 %done, label %out, label %loop, !llvm.loop !0
out:
  %first = load ptr, ptr @a
  %r = load i32, ptr %first
  ret i32 %r
}

!0 = distinct !{!0, !1}
!1 = !{!"llvm.loop.vectorize.width", i32 4}
