; Calls a function that claims to be pure, and has a destructor of its own.

@llvm.global_dtors = appending global [1 x { i32, ptr, ptr }] [{ i32, ptr, ptr } { i32 65535, ptr @goodbye, ptr null }]

define internal i1 @odd(i32 %n) noinline nounwind willreturn memory(none) {
  %bit = trunc i32 %n to i1
  ret i1 %bit
}

define internal void @goodbye() {
  %unused = call i1 @odd(i32 0) memory(none)
  ret void
}

; The C library has this name too.
define internal void @dprintf() {
  ret void
}

define i32 @main() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %latch ]
  %odd = call i1 @odd(i32 %i)
  br i1 %odd, label %then, label %latch
then:
  call void @dprintf()
  br label %latch
latch:
  %next = add i32 %i, 1
  %more = icmp ult i32 %next, 7
  br i1 %more, label %loop, label %done
never:
  br label %done
done:
  ret i32 0
}
