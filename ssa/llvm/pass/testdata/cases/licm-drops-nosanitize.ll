; The hoisted load keeps its mark.
; passes licm
; count 1 !nosanitize
define i32 @f(ptr %p, i32 %n) sanitize_address {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  %step = load i32, ptr %p, !nosanitize !{}
  %next = add i32 %i, %step
  %more = icmp ult i32 %next, %n
  br i1 %more, label %loop, label %done
done:
  ret i32 %next
}
