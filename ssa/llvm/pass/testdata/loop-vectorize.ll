target triple = "x86_64-pc-linux-gnu"

; The arrays may overlap, so there is a check.
define void @add(ptr %a, ptr %b, i8 %n) {
entry:
  %count = zext i8 %n to i64
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %p = getelementptr inbounds i32, ptr %a, i64 %i
  %q = getelementptr inbounds i32, ptr %b, i64 %i
  %x = load i32, ptr %q
  %y = add nsw i32 %x, 7
  store i32 %y, ptr %p
  %next = add nuw i64 %i, 1
  %more = icmp ult i64 %next, %count
  br i1 %more, label %loop, label %exit, !llvm.loop !0
exit:
  ret void
}

@numbers = global [64 x float] zeroinitializer

; Each lane keeps a sum of its own, which may be infinite where the whole is not.
define float @sum() {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %sum = phi float [ 1.0, %entry ], [ %total, %loop ]
  %p = getelementptr inbounds float, ptr @numbers, i64 %i
  %x = load float, ptr %p
  %total = fadd reassoc ninf float %sum, %x
  %next = add nuw i64 %i, 1
  %more = icmp ne i64 %next, 64
  br i1 %more, label %loop, label %exit, !llvm.loop !1
exit:
  ret float %total
}

; The rest stay as they are. Here the order of the sum must stay.
define float @exact_sum() {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %sum = phi float [ 1.0, %entry ], [ %total, %loop ]
  %p = getelementptr inbounds float, ptr @numbers, i64 %i
  %x = load float, ptr %p
  %total = fadd float %sum, %x
  %next = add nuw i64 %i, 1
  %more = icmp ne i64 %next, 64
  br i1 %more, label %loop, label %exit
exit:
  ret float %total
}

; Another thread may own the elements that this one skips.
define void @some() {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %p = getelementptr inbounds float, ptr @numbers, i64 %i
  %x = load float, ptr %p
  %negative = fcmp olt float %x, 0.0
  br i1 %negative, label %clear, label %latch
clear:
  store float 0.0, ptr %p
  br label %latch
latch:
  %next = add nuw i64 %i, 1
  %more = icmp ne i64 %next, 64
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

!0 = distinct !{!0, !2}
!1 = distinct !{!1, !2}
!2 = !{!"llvm.loop.interleave.count", i32 1}
