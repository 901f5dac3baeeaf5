declare void @use(...)

; %x stays 1 only because the branch that would change it is never taken.
define i32 @optimistic(i1 %more) {
entry:
  br label %head
head:
  %x = phi i32 [ 1, %entry ], [ %next, %latch ]
  %odd = icmp ne i32 %x, 1
  br i1 %odd, label %change, label %latch
change:
  br label %latch
latch:
  %next = phi i32 [ 2, %change ], [ %x, %head ]
  br i1 %more, label %head, label %exit
exit:
  ret i32 %next
}

; Two cases share a target, and only one of the edges stays.
define i32 @shared_target(i32 %a) {
entry:
  %k = zext i8 255 to i32
  switch i32 %k, label %other [ i32 1, label %join
                                i32 255, label %join ]
other:
  br label %join
join:
  %x = phi i32 [ %a, %entry ], [ %a, %entry ], [ 0, %other ]
  ret i32 %x
}

define void @widths(i32 %a, i1 %c) {
  %big = shl i128 1, 127
  %half = ashr i128 %big, 64
  %low = trunc i128 %half to i64
  %odd = mul i7 100, 3
  %wide = sext i7 -2 to i200
  %zero = and i32 %a, 0
  %same = select i1 %c, i32 4, i32 4
  %first = select i1 true, i32 9, i32 %a
  call void (...) @use(i128 %half, i64 %low, i7 %odd, i200 %wide, i32 %zero, i32 %same, i32 %first)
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
