; The inner loop's mustprogress must not reach the endless outer loop, which spins until the alarm.
; passes simplifycfg,sccp
; cannot run
; exits 0
; count 1 done:
declare ptr @signal(i32, ptr)
declare i32 @alarm(i32)
declare void @_exit(i32)

define void @spin(i32 %n) noinline {
entry:
  %k = mul i32 0, 2
  %skip = icmp ne i32 %k, 0
  br i1 %skip, label %mid, label %forever
forever:
  br label %mid
mid:
  %start = phi i32 [ 0, %entry ], [ %n, %forever ]
  br label %body
body:
  %i = phi i32 [ %start, %mid ], [ %next, %body ]
  %next = add i32 %i, 1
  %more = icmp slt i32 %next, 100
  br i1 %more, label %body, label %done, !llvm.loop !0
done:
  br label %forever, !llvm.loop !2
}

define void @stop(i32 %sig) {
  call void @_exit(i32 0)
  unreachable
}

define i32 @main() {
  %old = call ptr @signal(i32 14, ptr @stop)
  %left = call i32 @alarm(i32 1)
  call void @spin(i32 0)
  ret i32 1
}

!0 = distinct !{!0, !1}
!1 = !{!"llvm.loop.mustprogress"}
!2 = distinct !{!2, !3}
!3 = !{!"llvm.loop.unroll.disable"}
