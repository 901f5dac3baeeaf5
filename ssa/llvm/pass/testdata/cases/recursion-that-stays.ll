; Each of these calls itself last, and would behave otherwise as a loop.
; passes tailcallelim
; count 1 call void @shows(
; count 1 call i32 @wrapper(
; count 1 call double @sqrt(

declare void @note(ptr captures(address))

; The slots of two calls that are both running have different addresses.
define void @shows(i1 %again) {
  %slot = alloca i8
  call void @note(ptr %slot)
  br i1 %again, label %more, label %done
more:
  call void @shows(i1 false)
  ret void
done:
  ret void
}

; This call goes to the definition elsewhere.
define available_externally i32 @wrapper(i32 %x) {
  %small = icmp ult i32 %x, 128
  br i1 %small, label %done, label %more
more:
  %y = call i32 @wrapper(i32 %x)
  ret i32 %y
done:
  ret i32 %x
}

; The back end makes an instruction of this one.
define double @sqrt(double %x) memory(none) {
  %y = call double @sqrt(double %x)
  ret double %y
}
