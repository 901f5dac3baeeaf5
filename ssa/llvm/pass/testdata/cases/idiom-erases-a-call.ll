; The first store takes a call with it, which the look at the second must not meet.
; passes loop-idiom
; count 2 call void @llvm.memset
declare i64 @peek(i64) nounwind willreturn memory(argmem: read)

define void @f(ptr noalias %p, ptr noalias %q) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %any = call i64 @peek(i64 %i)
  %zero = sub i64 %any, %any
  %j = add i64 %i, %zero
  %a = getelementptr i8, ptr %p, i64 %j
  store i8 1, ptr %a
  %b = getelementptr i8, ptr %q, i64 %i
  store i8 0, ptr %b
  %next = add i64 %i, 1
  %more = icmp ne i64 %next, 40
  br i1 %more, label %loop, label %done
done:
  ret void
}
