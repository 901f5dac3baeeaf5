; The speculated inttoptr loses its promise.
; passes simplifycfg
; exits 0
; count 0 !dereferenceable
@sink = global ptr null

define i32 @f(i1 %ok, i64 %addr, i32 %n) noinline {
entry:
  %s = alloca i8
  br i1 %ok, label %arm, label %join
arm:
  %p = inttoptr i64 %addr to ptr, !dereferenceable !0
  br label %join
join:
  %q = phi ptr [ %p, %arm ], [ null, %entry ]
  store ptr %q, ptr @sink
  %same = inttoptr i64 %addr to ptr
  br label %loop
loop:
  %i = phi i32 [ 0, %join ], [ %next, %latch ]
  br i1 %ok, label %read, label %latch
read:
  %v = load i8, ptr %same
  store i8 %v, ptr %s
  br label %latch
latch:
  %next = add i32 %i, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret i32 0
}

define i32 @main() {
  %r = call i32 @f(i1 false, i64 8, i32 3)
  ret i32 %r
}

!0 = !{i64 1}
