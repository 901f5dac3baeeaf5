declare void @use(...)
declare void @clobber()
declare i32 @pure(i32) nounwind willreturn memory(none)
declare i32 @reads(i32) nounwind willreturn memory(read)
declare i32 @lanes(i32) nounwind willreturn memory(none) convergent

; The survivor keeps only the flags that both had. %aside does not dominate %late.
define void @expressions(i32 %a, i32 %b, i1 %c) {
entry:
  %first = add nuw nsw i32 %a, %b
  br i1 %c, label %then, label %join
then:
  %second = add nsw i32 %b, %a
  %aside = mul i32 %a, %b
  %known = select i1 %c, i32 %second, i32 0
  call void (...) @use(i32 %known, i32 %aside)
  br label %join
join:
  %late = mul i32 %a, %b
  call void (...) @use(i32 %first, i32 %late, i1 %c)
  ret void
}

define void @identities(i32 %a, i1 %c, ptr %p) {
  %same = or i32 0, %a
  %zero = xor i32 %same, %a
  %wide = zext i1 %c to i32
  %again = icmp ne i32 %wide, 0
  %never = icmp ult i32 %a, %zero
  %start = getelementptr inbounds [4 x i32], ptr %p, i64 0, i64 0
  %pair = insertvalue { i32, i1 } poison, i32 %a, 0
  %field = extractvalue { i32, i1 } %pair, 0
  call void (...) @use(i32 %zero, i1 %again, i1 %never, ptr %start, i32 %field)
  ret void
}

define void @memory(ptr %p, ptr %q) {
  store i32 1, ptr %p
  store i32 2, ptr %p
  %forwarded = load i32, ptr %p
  %narrow = load i8, ptr %p
  store i32 3, ptr %q
  %reloaded = load i32, ptr %p, !range !0
  %reused = load i32, ptr %p
  store i32 %reused, ptr %p
  %volatile = load volatile i32, ptr %p
  %after = load i32, ptr %p
  call void (...) @use(i32 %forwarded, i8 %narrow, i32 %reloaded, i32 %reused, i32 %after)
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
  %p2 = call i32 @pure(i32 %a)
  %r2 = call i32 @reads(i32 %a)
  call void (...) @use(i32 %p1, i32 %p2, i32 %r1, i32 %r2, i32 %l1, i32 %l2)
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
