; To load and store an aggregate is not to copy its bytes: an i1 keeps one bit of eight.
; passes loop-idiom
; unchanged
define void @f(ptr noalias %p, ptr noalias %q) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %to = getelementptr { i8, i1 }, ptr %p, i64 %i
  %from = getelementptr { i8, i1 }, ptr %q, i64 %i
  %pair = load { i8, i1 }, ptr %from
  store { i8, i1 } %pair, ptr %to
  %next = add i64 %i, 1
  %more = icmp ne i64 %next, 2
  br i1 %more, label %loop, label %done
done:
  ret void
}
