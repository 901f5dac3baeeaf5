declare void @use(...)
declare void @clobber()
declare i32 @pure(i32) nounwind willreturn memory(none)
declare i32 @reads(i32) nounwind willreturn memory(read)
declare i32 @lanes(i32) nounwind willreturn memory(none) convergent

; The survivor keeps only the flags that both had. %aside does not dominate %late.
define void @expressions(i32 %a, i32 %b, i1 %c) {
entry:
  %first = add nsw i32 %a, %b
  br i1 %c, label %then, label %join

then:
  %aside = mul i32 %a, %b
  call void (...) @use(i32 %first, i32 %aside)
  br label %join

join:
  %late = mul i32 %a, %b
  call void (...) @use(i32 %first, i32 %late, i1 %c)
  ret void
}

define void @identities(i32 %a, i1 %c, ptr %p) {
  %wide = zext i1 %c to i32
  %pair = insertvalue { i32, i1 } poison, i32 %a, 0
  call void (...) @use(i32 0, i1 %c, i1 false, ptr %p, i32 %a)
  ret void
}

define void @memory(ptr %p, ptr %q) {
  store i32 2, ptr %p
  %narrow = load i8, ptr %p
  store i32 3, ptr %q
  %reloaded = load i32, ptr %p
  %volatile = load volatile i32, ptr %p
  %after = load i32, ptr %p
  call void (...) @use(i32 2, i8 %narrow, i32 %reloaded, i32 %reloaded, i32 %after)
  ret void
}

; The first store may be seen through %q, or by whoever catches an exception.
define i32 @observed(ptr %p, ptr %q) {
  store i32 1, ptr %p
  %seen = load i32, ptr %q
  store i32 2, ptr %p
  call void @clobber()
  store i32 3, ptr %p
  ret i32 %seen
}

; The loop's store comes before the header's load, the second time round.
define void @join(ptr %p) {
entry:
  store i32 0, ptr %p
  br label %head
head:
  %x = load i32, ptr %p
  %next = add i32 %x, 1
  store i32 %next, ptr %p
  br label %head
}

define void @calls(i32 %a) {
  %p1 = call i32 @pure(i32 %a)
  %r1 = call i32 @reads(i32 %a)
  %l1 = call i32 @lanes(i32 %a)
  %l2 = call i32 @lanes(i32 %a)
  call void @clobber()
  %r2 = call i32 @reads(i32 %a)
  call void (...) @use(i32 %p1, i32 %p1, i32 %r1, i32 %r2, i32 %l1, i32 %l2)
  ret void
}

!0 = !{i32 0, i32 9}

; The attachments tell these two apart.
declare ptr @llvm.preserve.union.access.index.p0.p0(ptr, i32 immarg) nounwind willreturn memory(none)

define void @relocations(ptr %p) {
  %a = call ptr @llvm.preserve.union.access.index.p0.p0(ptr %p, i32 0), !llvm.preserve.access.index !{i32 1}
  %b = call ptr @llvm.preserve.union.access.index.p0.p0(ptr %p, i32 0), !llvm.preserve.access.index !{i32 2}
  call void (...) @use(ptr %a, ptr %b)
  ret void
}
