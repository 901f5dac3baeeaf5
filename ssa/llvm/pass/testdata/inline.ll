declare void @use(ptr)
declare void @release()
declare i32 @personality(...)

; A constant argument decides the branch, so only one arm is copied.
define i32 @scale(i32 %x, i1 %twice) {
entry:
  br i1 %twice, label %double, label %same
double:
  %y = shl i32 %x, 1
  ret i32 %y
same:
  ret i32 %x
}

define i32 @constantArgument(i32 %x) {
  %r = call i32 @scale(i32 %x, i1 true)
  ret i32 %r
}

; Several returns meet in a phi.
define i32 @twoReturns(i32 %x, i1 %c) {
  %r = call i32 @scale(i32 %x, i1 %c)
  ret i32 %r
}

; A byval argument is copied, slots move to the entry, and tail marks go.
define void @byValue(ptr byval(i64) %p) {
  %slot = alloca i32
  call void @use(ptr %slot)
  call void @use(ptr %p)
  tail call void @release()
  ret void
}

define void @slots(ptr %p) {
entry:
  br label %later
later:
  call void @byValue(ptr byval(i64) %p)
  ret void
}

; Under an invoke, a call becomes an invoke, a pad catches what the outer one does, and a resume becomes a branch.
define void @cleansUp() personality ptr @personality {
entry:
  call void @use(ptr null)
  invoke void @use(ptr null) to label %done unwind label %pad
pad:
  %e = landingpad { ptr, i32 } cleanup
  call void @release() nounwind
  resume { ptr, i32 } %e
done:
  ret void
}

define i32 @catches() personality ptr @personality {
entry:
  invoke void @cleansUp() to label %done unwind label %pad
pad:
  %e = landingpad { ptr, i32 } catch ptr null
  %selector = extractvalue { ptr, i32 } %e, 1
  ret i32 %selector
done:
  ret i32 0
}

; Recursion is not unrolled.
define void @recursive() {
  call void @recursive()
  ret void
}

define void @callsRecursive() {
  call void @recursive()
  ret void
}
