; The ninf inside nofpclass is no fast-math flag: the calls differ.
; passes early-cse
; unchanged
; exits 0
; count 2 call nofpclass
define double @negate(double %x) noinline nounwind willreturn memory(none) {
  %y = fneg double %x
  ret double %y
}

define i32 @f(double %x) noinline {
  %a = call nofpclass(nan ninf) double @negate(double %x)
  %b = call nofpclass(nan) double @negate(double %x)
  %is = fcmp oeq double %b, 0xFFF0000000000000
  %r = select i1 %is, i32 0, i32 1
  ret i32 %r
}

define i32 @main() {
  %r = call i32 @f(double 0x7FF0000000000000)
  ret i32 %r
}
