; A call with a preallocated bundle must not be copied.
; passes jump-threading
; unchanged
; cannot run
; count 1 call void @take
declare token @llvm.call.preallocated.setup(i32)
declare ptr @llvm.call.preallocated.arg(token, i32)
declare void @take(ptr preallocated(i32))
declare void @g()
define i32 @f(i1 %c, i1 %d) {
entry:
  %t = call token @llvm.call.preallocated.setup(i32 1)
  %a = call ptr @llvm.call.preallocated.arg(token %t, i32 0) preallocated(i32)
  br i1 %c, label %l, label %m
l:
  call void @g()
  br label %m
m:
  %k = phi i1 [ true, %l ], [ %d, %entry ]
  call void @take(ptr preallocated(i32) %a) [ "preallocated"(token %t) ]
  br i1 %k, label %x, label %y
x:
  ret i32 1
y:
  ret i32 0
}
