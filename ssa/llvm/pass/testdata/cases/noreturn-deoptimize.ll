; A ret must follow llvm.experimental.deoptimize.
; passes simplifycfg
; unchanged
; cannot run
; count 1 ret i32
declare i32 @llvm.experimental.deoptimize.i32(...)
define i32 @f() {
  %r = call i32(...) @llvm.experimental.deoptimize.i32() noreturn [ "deopt"() ]
  ret i32 %r
}
