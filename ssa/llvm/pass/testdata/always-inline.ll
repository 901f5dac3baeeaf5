declare void @use(ptr)

define i32 @forced(i32 %x) alwaysinline {
  %y = add i32 %x, 1
  ret i32 %y
}

define i32 @cheap(i32 %x) {
  %y = mul i32 %x, 3
  ret i32 %y
}

; The mark may be on the callee or on the call. However cheap, a call without it stays.
define i32 @marks(i32 %x) {
  %a = call i32 @forced(i32 %x)
  %b = call i32 @cheap(i32 %a) alwaysinline
  %c = call i32 @cheap(i32 %b)
  ret i32 %c
}

; A dynamic slot is freed where its function would have returned.
define void @dynamic(i32 %n) alwaysinline {
  %slot = alloca i8, i32 %n
  call void @use(ptr %slot)
  ret void
}

; Even a caller that is not to be optimised takes the body in.
define void @unoptimised(i32 %n) noinline optnone {
  call void @dynamic(i32 %n)
  ret void
}
