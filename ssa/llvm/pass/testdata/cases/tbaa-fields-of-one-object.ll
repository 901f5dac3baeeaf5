; Within one object, tags still tell a field from an array beside it, unless the addresses are the same.
; passes gvn
; count 1 ret i32 1
; count 0 ret i32 2
%list = type { i32, [8 x float] }

define i32 @apart(ptr %s, i64 %i) {
  store i32 1, ptr %s, !tbaa !6
  %item = getelementptr %list, ptr %s, i64 0, i32 1, i64 %i
  store float 0.0, ptr %item, !tbaa !5
  %count = load i32, ptr %s, !tbaa !6
  ret i32 %count
}

define i32 @punned(ptr %all, i64 %i) {
  %s = getelementptr %list, ptr %all, i64 %i
  store i32 2, ptr %s, !tbaa !6
  %word = mul i64 %i, 9
  %asFloat = getelementptr float, ptr %all, i64 %word
  store float 0.0, ptr %asFloat, !tbaa !5
  %count = load i32, ptr %s, !tbaa !6
  ret i32 %count
}

!0 = !{!"root"}
!1 = !{!"char", !0, i64 0}
!2 = !{!"int", !1, i64 0}
!3 = !{!"float", !1, i64 0}
!4 = !{!"list", !2, i64 0, !1, i64 4}
!5 = !{!3, !3, i64 0}
!6 = !{!4, !2, i64 0}
