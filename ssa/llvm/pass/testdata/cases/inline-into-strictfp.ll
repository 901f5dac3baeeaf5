; Each operation that has a constrained form takes it in a strictfp caller, and each call is marked.
; passes always-inline,globaldce
; cannot run
; count 14 metadata !"fpexcept.ignore"
; count 1 = fneg
; count 1 = trunc
; count 1 = fcmp true
; count 1 @llvm.fabs.f64(double %x) strictfp
declare double @llvm.fabs.f64(double)
declare double @llvm.trunc.f64(double)
declare double @llvm.powi.f64.i32(double, i32)
declare double @llvm.minnum.f64(double, double)
declare i64 @llvm.lrint.i64.f64(double)
declare <4 x i64> @llvm.lrint.v4i64.v4f32(<4 x float>)
declare i64 @llvm.lround.i64.f64(double)

define internal void @all(double %x, <4 x float> %v, i32 %n, x86_fp80 %l, bfloat %b) alwaysinline {
  fadd fast <4 x float> %v, %v
  frem x86_fp80 %l, %l
  fmul bfloat %b, %b
  fcmp ult <4 x float> %v, zeroinitializer
  fcmp true double %x, %x
  fneg double %x
  trunc i32 %n to i8
  fptrunc double %x to half
  fpext double %x to fp128
  uitofp i32 %n to float
  fptoui <4 x float> %v to <4 x i16>
  sitofp i32 %n to ppc_fp128
  call double @llvm.fabs.f64(double %x)
  call double @llvm.trunc.f64(double %x)
  call double @llvm.powi.f64.i32(double %x, i32 %n)
  call double @llvm.minnum.f64(double %x, double %x)
  call i64 @llvm.lrint.i64.f64(double %x)
  call <4 x i64> @llvm.lrint.v4i64.v4f32(<4 x float> %v)
  call i64 @llvm.lround.i64.f64(double %x)
  ret void
}

define void @caller(double %x, <4 x float> %v, i32 %n, x86_fp80 %l, bfloat %b) strictfp {
  call void @all(double %x, <4 x float> %v, i32 %n, x86_fp80 %l, bfloat %b) strictfp
  ret void
}
