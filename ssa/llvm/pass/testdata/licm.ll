@limit = global i32 0, align 4
@total = global i32 0, align 4
@alias = alias i32, ptr @total
@absent = extern_weak global i32, align 4

declare void @use(...) nounwind willreturn memory(none)
declare void @may_exit() memory(none)

; The product rises out of both loops. %a might be 0, so one division stays.
define void @pure(i32 %a, i1 %c) {
entry:
  br i1 %c, label %outer, label %exit
outer:
  br label %inner
inner:
  %square = mul nsw i32 %a, %a
  %third = sdiv i32 %square, 3
  %risky = udiv i32 1, %a
  call void (...) @use(i32 %third, i32 %risky)
  br i1 %c, label %inner, label %latch
latch:
  br i1 %c, label %outer, label %exit
exit:
  ret void
}

; Only @limit is both unchanged and safe to read when the body does not run.
define void @stores(ptr %p, i1 %c) {
entry:
  br label %head
head:
  br i1 %c, label %body, label %exit
body:
  %limit = load i32, ptr @limit, align 4, !noundef !{}
  %total = load i32, ptr @total, align 4
  %alias = load i32, ptr @alias, align 4
  %absent = load i32, ptr @absent, align 4
  %unknown = load i32, ptr %p, align 4
  store i32 %limit, ptr @total
  br label %head
exit:
  ret void
}

; %first is sure to be read. The others are not.
define void @no_stores(ptr %p, ptr %q, i1 %c) {
entry:
  br label %head
head:
  %first = load i32, ptr %p
  call void @may_exit()
  %second = load i32, ptr %q
  br i1 %c, label %body, label %exit
body:
  %third = load i8, ptr %q
  br label %head
exit:
  ret void
}

define void @spin() {
entry:
  br label %head
head:
  %flag = load atomic i32, ptr @total acquire, align 4
  %data = load i32, ptr @limit, align 4
  br label %head
}

; A sanitizer would report a read that the program does not make.
define void @sanitized(i1 %c) sanitize_thread {
entry:
  br label %head
head:
  br i1 %c, label %body, label %exit
body:
  %limit = load i32, ptr @limit, align 4
  br label %head
exit:
  ret void
}
