; Constant vectors fold lane by lane, and floats only where the sign of a zero is safe.
; passes instcombine
; count 0 = add
; count 0 = icmp
; count 0 = sitofp
; count 0 = fmul
; count 0 = fneg
; count 0 = bitcast
; count 1 = udiv
; count 1 = fadd
; count 1 = fsub
define <2 x i1> @lanes() {
  %a = add <2 x i8> <i8 127, i8 1>, splat (i8 1)
  %r = icmp slt <2 x i8> %a, zeroinitializer
  ret <2 x i1> %r
}

define <2 x float> @floats() {
  %a = sitofp <2 x i32> <i32 -3, i32 0> to <2 x float>
  %b = fmul <2 x float> %a, <float 0.5, float 2.0>
  %r = fneg <2 x float> %b
  ret <2 x float> %r
}

define <2 x i8> @one_lane_traps() {
  %r = udiv <2 x i8> <i8 4, i8 4>, <i8 2, i8 0>
  ret <2 x i8> %r
}

define double @same(double %x) {
  %a = fmul double 1.0, %x
  %b = fadd double %a, -0.0
  %r = fsub double %b, 0.0
  ret double %r
}

define double @changes_a_zero(double %x) {
  %a = fadd double %x, 0.0
  %r = fsub double %a, -0.0
  ret double %r
}

define double @there_and_back(double %x) {
  %bits = bitcast double %x to i64
  %r = bitcast i64 %bits to double
  ret double %r
}
