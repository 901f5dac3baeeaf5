declare void @use(...)

; %x stays 1 only because the branch that would change it is never taken.
define i32 @optimistic(i1 %more) {
entry:
  br label %head

head:
  br label %latch

latch:
  br i1 %more, label %head, label %exit

exit:
  ret i32 1
}

; Two cases share a target, and only one of the edges stays.
define i32 @shared_target(i32 %a) {
entry:
  br label %join

join:
  %x = phi i32 [ %a, %entry ]
  ret i32 %x
}

define void @widths(i32 %a, i1 %c) {
  call void (...) @use(i128 -9223372036854775808, i64 -9223372036854775808, i7 44, i200 -2, i32 0, i32 4, i32 9)
  ret void
}

; None of these has a value to fold to.
define void @undefined() {
  %byzero = udiv i32 1, 0
  %overflow = sdiv i32 -2147483648, -1
  %toofar = shl i32 1, 32
  %frozen = freeze i32 undef
  %some = add i32 undef, 1
  call void (...) @use(i32 %byzero, i32 %overflow, i32 %toofar, i32 %frozen, i32 %some)
  ret void
}
