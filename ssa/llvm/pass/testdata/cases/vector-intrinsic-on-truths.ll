; Both operands of a maximum of truths become vectors. The second of abs stays as it is.
; passes loop-vectorize
target triple = "x86_64-pc-linux-gnu"

@a = global [8 x i8] c"\00\00\01\01\00\01\01\00"

define void @either() {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %p = getelementptr i8, ptr @a, i64 %i
  %x = load i8, ptr %p
  %low = trunc i8 %x to i1
  %odd = trunc i64 %i to i1
  %most = call i1 @llvm.umax.i1(i1 %low, i1 %odd)
  %same = call i1 @llvm.abs.i1(i1 %most, i1 false)
  %y = zext i1 %same to i8
  store i8 %y, ptr %p
  %next = add i64 %i, 1
  %done = icmp eq i64 %next, 8
  br i1 %done, label %out, label %loop, !llvm.loop !0
out:
  ret void
}

declare i1 @llvm.umax.i1(i1, i1) nounwind willreturn memory(none)
declare i1 @llvm.abs.i1(i1, i1) nounwind willreturn memory(none)

!0 = distinct !{!0, !1}
!1 = !{!"llvm.loop.vectorize.width", i32 4}
