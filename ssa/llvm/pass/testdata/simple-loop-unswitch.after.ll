declare void @use(i32)
declare void @barrier() convergent

; The loop may end before it tests %c, so the new branch is on a frozen copy.
define i32 @may_be_poison(i1 %c, i32 %n) {
entry:
  %0 = freeze i1 %c
  br i1 %0, label %head, label %1

head:
  %i = phi i32 [ 0, %entry ], [ %next, %latch ]
  %more = icmp ult i32 %i, %n
  br i1 %more, label %body, label %exit

body:
  br label %then

then:
  call void @use(i32 %i)
  br label %latch

latch:
  %next = add i32 %i, 1
  br label %head

1:
  %2 = phi i32 [ %6, %5 ], [ 0, %entry ]
  %3 = icmp ult i32 %2, %n
  br i1 %3, label %4, label %exit

4:
  br label %5

5:
  %6 = add i32 %2, 1
  br label %1

exit:
  %7 = phi i32 [ %i, %head ], [ %2, %1 ]
  ret i32 %7
}

; One version is no loop, and the other never ends.
define void @latch(ptr %p) {
entry:
  %c = load i1, ptr %p, !noundef !{}
  br i1 %c, label %head, label %0

head:
  call void @use(i32 0)
  br label %head

0:
  call void @use(i32 0)
  br label %exit

exit:
  ret void
}

; The rest stay as they are.
define void @small(i1 %c, i32 %n) optsize {
entry:
  br label %head
head:
  %i = phi i32 [ 0, %entry ], [ %next, %latch ]
  br i1 %c, label %then, label %latch
then:
  call void @use(i32 %i)
  br label %latch
latch:
  %next = add i32 %i, 1
  %more = icmp ult i32 %next, %n
  br i1 %more, label %head, label %exit
exit:
  ret void
}

define void @convergent(i1 %c, i32 %n) convergent {
entry:
  br label %head
head:
  %i = phi i32 [ 0, %entry ], [ %next, %latch ]
  br i1 %c, label %then, label %latch
then:
  call void @barrier()
  br label %latch
latch:
  %next = add i32 %i, 1
  %more = icmp ult i32 %next, %n
  br i1 %more, label %head, label %exit
exit:
  ret void
}

define void @allocates(i1 %c, i32 %n) {
entry:
  br label %head
head:
  %i = phi i32 [ 0, %entry ], [ %next, %latch ]
  br i1 %c, label %then, label %latch
then:
  %slot = alloca i32
  br label %latch
latch:
  %next = add i32 %i, 1
  %more = icmp ult i32 %next, %n
  br i1 %more, label %head, label %exit
exit:
  ret void
}

define void @only_what_is_forced(i1 %c, i32 %n) {
entry:
  br label %head
head:
  %i = phi i32 [ 0, %entry ], [ %next, %latch ]
  br i1 %c, label %then, label %latch
then:
  call void @use(i32 %i)
  br label %latch
latch:
  %next = add i32 %i, 1
  %more = icmp ult i32 %next, %n
  br i1 %more, label %head, label %exit, !llvm.loop !0
exit:
  ret void
}

; A freeze would hide from the sanitizer that %c is not initialised.
define void @sanitized(i1 %c, i32 %n) sanitize_memory {
entry:
  br label %head
head:
  %i = phi i32 [ 0, %entry ], [ %next, %latch ]
  br i1 %c, label %then, label %latch
then:
  call void @use(i32 %i)
  br label %latch
latch:
  %next = add i32 %i, 1
  %more = icmp ult i32 %next, %n
  br i1 %more, label %head, label %exit
exit:
  ret void
}

!0 = distinct !{!0, !1}
!1 = !{!"llvm.loop.disable_nonforced"}
