@limit = global i32 0, align 4
@total = global i32 0, align 4
@alias = alias i32, ptr @total
@absent = extern_weak global i32, align 4

declare void @use(...) nounwind willreturn memory(none)
declare void @may_exit() memory(none)

; The product rises out of both loops. %a might be 0, and the inner loop might not end, so one division stays.
define void @pure(i32 %a, i1 %c) {
entry:
  br i1 %c, label %0, label %exit

0:
  %square = mul nsw i32 %a, %a
  %third = sdiv i32 %square, 3
  br label %outer

outer:
  br label %inner

inner:
  call void (...) @use(i32 %third)
  br i1 %c, label %inner, label %latch

latch:
  %risky = udiv i32 1, %a
  call void (...) @use(i32 %risky)
  br i1 %c, label %outer, label %exit

exit:
  ret void
}

; Only @limit is both unchanged and safe to read when the body does not run.
define void @stores(ptr %p, i1 %c) {
entry:
  %limit = load i32, ptr @limit, align 4
  br label %head

head:
  br i1 %c, label %body, label %exit

body:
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
  %first = load i32, ptr %p
  br label %head

head:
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

; @total stays in a register until the loop ends.
define void @promoted(ptr %p, i1 %c, i1 %d) {
entry:
  %0 = load i32, ptr @total, align 4
  br label %head

head:
  %1 = phi i32 [ %0, %entry ], [ %new, %head ]
  %new = add i32 %1, 1
  br i1 %c, label %head, label %exit

exit:
  store i32 %new, ptr @total, align 4
  ret void
}

; The rest stay as they are. Another thread may own @total while %d is false.
define void @store_is_not_sure(ptr %p, i1 %c, i1 %d) {
entry:
  br label %head
head:
  br i1 %d, label %then, label %latch
then:
  store i32 1, ptr @total, align 4
  br label %latch
latch:
  br i1 %c, label %head, label %exit
exit:
  ret void
}

define void @may_leave_unsaved(ptr %p, i1 %c, i1 %d) {
entry:
  br label %head
head:
  %old = load i32, ptr @total, align 4
  %new = add i32 %old, 1
  store i32 %new, ptr @total, align 4
  call void @may_exit()
  br i1 %c, label %head, label %exit
exit:
  ret void
}

define void @publishes(ptr %p, i1 %c, i1 %d) {
entry:
  br label %head
head:
  %old = load i32, ptr @total, align 4
  %new = add i32 %old, 1
  store i32 %new, ptr @total, align 4
  fence release
  br i1 %c, label %head, label %exit
exit:
  ret void
}

define void @may_overlap(ptr %p, i1 %c, i1 %d) {
entry:
  br label %head
head:
  %old = load i32, ptr @total, align 4
  %new = add i32 %old, 1
  store i32 %new, ptr @total, align 4
  %byte = load i8, ptr %p
  br i1 %c, label %head, label %exit
exit:
  ret void
}

; The promise holds within a round, so an earlier round may have written @limit.
define void @scope_of_one_round(ptr %p, i1 %c, i1 %d) {
entry:
  br label %head
head:
  call void @llvm.experimental.noalias.scope.decl(metadata !2)
  br i1 %d, label %then, label %latch
then:
  %limit = load i32, ptr @limit, align 4, !alias.scope !2
  br label %latch
latch:
  store i32 1, ptr %p, !noalias !2
  br i1 %c, label %head, label %exit
exit:
  ret void
}

define void @disabled(ptr %p, i1 %c, i1 %d) {
entry:
  br label %head
head:
  %old = load i32, ptr @total, align 4
  %new = add i32 %old, 1
  store i32 %new, ptr @total, align 4
  %both = and i1 %c, %d
  br i1 %c, label %head, label %exit, !llvm.loop !0
exit:
  ret void
}

declare void @llvm.experimental.noalias.scope.decl(metadata)

!0 = distinct !{!0, !1}
!1 = !{!"llvm.licm.disable"}
!2 = !{!3}
!3 = distinct !{!3, !4}
!4 = distinct !{!4}
