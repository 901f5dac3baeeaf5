target triple = "x86_64-pc-linux-gnu"

; The arrays may overlap, so there is a check.
define void @add(ptr %a, ptr %b, i8 %n) {
entry:
  %count = zext i8 %n to i64
  %0 = zext i8 %n to i64
  %1 = icmp ugt i64 %0, 1
  %2 = select i1 %1, i64 %0, i64 1
  %3 = icmp ult i64 %2, 4
  br i1 %3, label %28, label %4

4:
  %5 = ptrtoint ptr %a to i64
  %6 = ptrtoint ptr %b to i64
  %7 = sub i64 %5, %6
  %8 = add i64 %7, -1
  %9 = icmp ult i64 %8, 15
  br i1 %9, label %28, label %10

10:
  %11 = urem i64 %2, 4
  %12 = sub i64 %2, %11
  %13 = icmp eq i64 0, %12
  br i1 %13, label %25, label %14

14:
  %15 = phi i64 [ 0, %10 ], [ %22, %14 ]
  %16 = mul i64 %15, 4
  %17 = getelementptr i8, ptr %b, i64 %16
  %18 = load <4 x i32>, ptr %17, align 4
  %19 = add nsw <4 x i32> %18, <i32 7, i32 7, i32 7, i32 7>
  %20 = mul i64 %15, 4
  %21 = getelementptr i8, ptr %a, i64 %20
  store <4 x i32> %19, ptr %21, align 4
  %22 = add nuw i64 %15, 4
  %23 = icmp ne i64 %22, %12
  br i1 %23, label %14, label %24, !llvm.loop !3

24:
  br label %25

25:
  %26 = sub i64 %2, %11
  %27 = icmp eq i64 %12, %2
  br i1 %27, label %30, label %28

28:
  %29 = phi i64 [ 0, %entry ], [ 0, %4 ], [ %26, %25 ]
  br label %loop

loop:
  %i = phi i64 [ %29, %28 ], [ %next, %loop ]
  %p = getelementptr inbounds i32, ptr %a, i64 %i
  %q = getelementptr inbounds i32, ptr %b, i64 %i
  %x = load i32, ptr %q
  %y = add nsw i32 %x, 7
  store i32 %y, ptr %p
  %next = add nuw i64 %i, 1
  %more = icmp ult i64 %next, %count
  br i1 %more, label %loop, label %30, !llvm.loop !4

30:
  br label %exit

exit:
  ret void
}

@numbers = global [64 x float] zeroinitializer

; Each lane keeps a sum of its own, which may be infinite where the whole is not.
define float @sum() {
entry:
  %0 = icmp ult i64 64, 4
  br i1 %0, label %25, label %1

1:
  %2 = insertelement <4 x float> <float -0.000000e+00, float -0.000000e+00, float -0.000000e+00, float -0.000000e+00>, float 1.0, i32 0
  %3 = urem i64 64, 4
  %4 = sub i64 64, %3
  %5 = icmp eq i64 0, %4
  br i1 %5, label %16, label %6

6:
  %7 = phi <4 x float> [ %2, %1 ], [ %12, %6 ]
  %8 = phi i64 [ 0, %1 ], [ %13, %6 ]
  %9 = mul i64 %8, 4
  %10 = getelementptr i8, ptr @numbers, i64 %9
  %11 = load <4 x float>, ptr %10, align 4
  %12 = fadd reassoc <4 x float> %7, %11
  %13 = add nuw i64 %8, 4
  %14 = icmp ne i64 %13, %4
  br i1 %14, label %6, label %15, !llvm.loop !5

15:
  br label %16

16:
  %17 = phi <4 x float> [ %2, %1 ], [ %12, %15 ]
  %18 = sub i64 64, %3
  %19 = shufflevector <4 x float> %17, <4 x float> %17, <4 x i32> <i32 2, i32 3, i32 2, i32 3>
  %20 = fadd <4 x float> %17, %19
  %21 = shufflevector <4 x float> %20, <4 x float> %20, <4 x i32> <i32 1, i32 1, i32 1, i32 1>
  %22 = fadd <4 x float> %20, %21
  %23 = extractelement <4 x float> %22, i32 0
  %24 = icmp eq i64 %4, 64
  br i1 %24, label %28, label %25

25:
  %26 = phi float [ 1.0, %entry ], [ %23, %16 ]
  %27 = phi i64 [ 0, %entry ], [ %18, %16 ]
  br label %loop

loop:
  %i = phi i64 [ %27, %25 ], [ %next, %loop ]
  %sum = phi float [ %26, %25 ], [ %total, %loop ]
  %p = getelementptr inbounds float, ptr @numbers, i64 %i
  %x = load float, ptr %p
  %total = fadd reassoc ninf float %sum, %x
  %next = add nuw i64 %i, 1
  %more = icmp ne i64 %next, 64
  br i1 %more, label %loop, label %28, !llvm.loop !6

28:
  %29 = phi float [ %total, %loop ], [ %23, %16 ]
  br label %exit

exit:
  ret float %29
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

!3 = distinct !{!3, !7}
!4 = distinct !{!4, !7}
!5 = distinct !{!5, !7}
!6 = distinct !{!6, !7}
!7 = !{!"llvm.loop.isvectorized", i32 1}
