; Storing what was just loaded still gives the memory another type.
; passes early-cse
; unchanged
; count 1 store i64 %v
define void @f(ptr %p) {
  %v = load i64, ptr %p, !tbaa !2
  store i64 %v, ptr %p, !tbaa !4
  ret void
}
!0 = !{!"root"}
!1 = !{!"long", !0, i64 0}
!2 = !{!1, !1, i64 0}
!3 = !{!"long long", !0, i64 0}
!4 = !{!3, !3, i64 0}
