@counter = global i32 0

; Its own slots do not count as memory.
define i32 @pure(i32 %x) nounwind willreturn memory(none) {
  %slot = alloca i32
  store i32 %x, ptr %slot
  %y = load i32, ptr %slot
  ret i32 %y
}

define i32 @readsArgument(ptr nocapture readonly %p) nounwind willreturn memory(argmem: read) {
  %v = load i32, ptr %p
  ret i32 %v
}

; A caller sees what has been inferred of its callee.
define i32 @readsGlobal() nounwind willreturn memory(read) {
  %v = call i32 @readsArgument(ptr @counter)
  ret i32 %v
}

; A loop may never end,
define void @waits(i1 %c) nounwind memory(none) {
entry:
  br label %loop
loop:
  br i1 %c, label %loop, label %done
done:
  ret void
}

; unless it must make progress and has no way to show any.
define void @progresses(i1 %c) mustprogress nounwind willreturn memory(none) {
entry:
  br label %loop
loop:
  br i1 %c, label %loop, label %done
done:
  ret void
}

; The linker may pick another copy of this one.
define linkonce_odr void @replaceable() {
  ret void
}
