; Callees that never return or have dead blocks, calls in dead blocks, and slots that must stay static or be freed.
; passes always-inline
; exits 0
; count 0 call i32 @never
; count 0 invoke i32 @never
; count 0 call i32 @dead
; count 0 call i32 @same
; count 0 call i32 @dynamic
; count 1 call void @llvm.stackrestore
declare void @abort()

define i32 @never() alwaysinline {
  call void @abort()
  unreachable
}

define i32 @dead(i32 %x) alwaysinline {
entry:
  %slot = alloca i32
  switch i32 %x, label %join [ i32 1, label %join
                               i32 2, label %join ]
nowhere:
  %self = add i32 %self, 1
  br label %join
join:
  %r = phi i32 [ %x, %entry ], [ %x, %entry ], [ %x, %entry ], [ %self, %nowhere ]
  ret i32 %r
}

define i32 @same(i32 %x) alwaysinline {
  %slot = alloca i32
  %y = add i32 %x, 0
  %z = xor i32 %y, %x
  %w = or i32 %z, %y
  ret i32 %w
}

define i32 @dynamic(i32 %n) alwaysinline {
  %slot = alloca i8, i32 %n
  store volatile i8 0, ptr %slot
  ret i32 1
}

define internal i32 @notRun(i32 %x) personality ptr @abort {
  %first = call i32 @same(i32 %x)
  %a = invoke i32 @never() to label %next unwind label %pad
next:
  %p = phi i32 [ %a, %0 ]
  %b = call i32 @never()
  %c = add i32 %p, %b
  ret i32 %c
pad:
  %e = landingpad { ptr, i32 } cleanup
  ret i32 %first
nowhere:
  %d = call i32 @same(i32 %f)
  %f = call i32 @same(i32 %d)
  %g = call i32 @dead(i32 %g)
  %h = call i32 @dead(i32 2)
  br label %nowhere
}

define i32 @main() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  %one = call i32 @dynamic(i32 1000000)
  %step = call i32 @dead(i32 %one)
  %next = add i32 %i, %step
  %more = icmp ult i32 %next, 1000
  br i1 %more, label %loop, label %done
done:
  ret i32 0
}
