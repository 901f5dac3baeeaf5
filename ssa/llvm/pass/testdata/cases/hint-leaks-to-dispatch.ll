; The dispatch block heads every cycle, so the hint of one of them must go.
; passes fix-irreducible
; cannot run
; count 0 !llvm.loop
define void @f(i1 %c, i1 %d) {
entry:
  br i1 %c, label %a, label %b
a:
  br label %b
b:
  br i1 %d, label %a, label %again, !llvm.loop !0
again:
  br label %a
}
!0 = distinct !{!0, !1}
!1 = !{!"llvm.loop.mustprogress"}
