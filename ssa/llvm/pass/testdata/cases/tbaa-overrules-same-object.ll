; Both functions break strict aliasing, as fdlibm does. The addresses show the overlap, and overrule the types.
; passes gvn
; unchanged
; exits 0
define i32 @sign(double %x, i64 %hi) noinline {
  %slot = alloca double
  store double %x, ptr %slot, !tbaa !7
  %half = getelementptr inbounds i32, ptr %slot, i64 %hi
  %word = load i32, ptr %half, !tbaa !4 ; becomes undef
  ret i32 %word
}

define i32 @bits(ptr %a, i64 %i) noinline {
  %asInt = getelementptr inbounds i32, ptr %a, i64 %i
  %asFloat = getelementptr inbounds float, ptr %a, i64 %i
  store i32 0, ptr %asInt, !tbaa !4
  store float 1.0, ptr %asFloat, !tbaa !5
  %word = load i32, ptr %asInt, !tbaa !4 ; becomes 0
  ret i32 %word
}

define i32 @main() noinline optnone {
  %a = alloca [2 x float]
  %s = call i32 @sign(double -2.0, i64 1)
  %b = call i32 @bits(ptr %a, i64 1)
  %badSign = icmp ne i32 %s, u0xC0000000
  %badBits = icmp ne i32 %b, u0x3F800000
  %one = select i1 %badSign, i32 1, i32 0
  %two = select i1 %badBits, i32 2, i32 0
  %r = or i32 %one, %two
  ret i32 %r
}

!0 = !{!"root"}
!1 = !{!"char", !0, i64 0}
!2 = !{!"int", !1, i64 0}
!3 = !{!"float", !1, i64 0}
!4 = !{!2, !2, i64 0}
!5 = !{!3, !3, i64 0}
!6 = !{!"double", !1, i64 0}
!7 = !{!6, !6, i64 0}
