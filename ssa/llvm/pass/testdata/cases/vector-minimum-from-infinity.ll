; Each lane of a minimum starts from infinity, though only the first iteration allowed for it.
; passes loop-vectorize
; count 1 ninf
target triple = "x86_64-pc-linux-gnu"

@a = global [8 x float] [float 8.0, float 7.0, float 6.0, float 5.0, float 1.0, float 2.0, float 3.0, float 4.0]

define float @least() {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %m = phi float [ 0x7FF0000000000000, %entry ], [ %m.next, %loop ]
  %p = getelementptr float, ptr @a, i64 %i
  %x = load float, ptr %p
  %less = fcmp nnan olt float %x, %m
  %early = select nsz i1 %less, float %x, float %m
  %less.finite = fcmp nnan ninf olt float %x, %m
  %late = select nsz i1 %less.finite, float %x, float %m
  %first = icmp eq i64 %i, 0
  %m.next = select i1 %first, float %early, float %late
  %next = add i64 %i, 1
  %done = icmp eq i64 %next, 8
  br i1 %done, label %out, label %loop, !llvm.loop !0
out:
  ret float %m.next
}

!0 = distinct !{!0, !1}
!1 = !{!"llvm.loop.vectorize.width", i32 4}
