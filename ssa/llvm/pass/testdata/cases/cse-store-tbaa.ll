; The store that stays must not keep a type that the other lacked.
; passes early-cse
; exits 0
; count 0 store i64 0, ptr %p, !tbaa
declare ptr @malloc(i64)

define i64 @f(ptr %p, ptr %q) noinline {
  store i64 1, ptr %q, !tbaa !4
  store i64 0, ptr %p, !tbaa !2
  store i64 0, ptr %p, !tbaa !4
  %v = load i64, ptr %q, !tbaa !4
  ret i64 %v
}

define i32 @main() {
  %m = call ptr @malloc(i64 8)
  %v = call i64 @f(ptr %m, ptr %m)
  %r = trunc i64 %v to i32
  ret i32 %r
}

!0 = !{!"root"}
!1 = !{!"long", !0, i64 0}
!2 = !{!1, !1, i64 0}
!3 = !{!"long long", !0, i64 0}
!4 = !{!3, !3, i64 0}
