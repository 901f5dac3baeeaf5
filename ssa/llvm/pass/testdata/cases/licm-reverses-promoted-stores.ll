; Promoted stores keep their order: the float is written last, to memory that malloc gave.
; passes licm
; exits 0
define void @f(ptr %p, ptr %q, i32 %n) noinline {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  store i32 %i, ptr %p, !tbaa !4
  %x = sitofp i32 %i to float
  store float %x, ptr %q, !tbaa !5
  %next = add i32 %i, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %done
done:
  ret void
}

declare noalias ptr @malloc(i64)

define i32 @main() noinline optnone {
  %m = call ptr @malloc(i64 4)
  call void @f(ptr %m, ptr %m, i32 4)
  %x = load float, ptr %m, !tbaa !5
  %wrong = fcmp une float %x, 3.0
  %r = zext i1 %wrong to i32
  ret i32 %r
}

!0 = !{!"root"}
!1 = !{!"char", !0, i64 0}
!2 = !{!"int", !1, i64 0}
!3 = !{!"float", !1, i64 0}
!4 = !{!2, !2, i64 0}
!5 = !{!3, !3, i64 0}
