target triple = "x86_64-pc-linux-gnu"

define void @fill(ptr %a, i64 %n) {
entry:
  %any = icmp sgt i64 %n, 0
  br i1 %any, label %0, label %exit

0:
  %1 = shl i64 %n, 2
  call void @llvm.memset.p0.i64(ptr align 4 %a, i8 -1, i64 %1, i1 false)
  br label %exit

exit:
  ret void
}

define void @copy(ptr noalias %a, ptr %b, i64 %n) {
entry:
  %any = icmp sgt i64 %n, 0
  br i1 %any, label %0, label %exit

0:
  %1 = shl i64 %n, 2
  call void @llvm.memcpy.p0.p0.i64(ptr align 4 %a, ptr align 4 %b, i64 %1, i1 false)
  br label %exit

exit:
  ret void
}

define void @shift_down(ptr %a, i64 %n) {
entry:
  %any = icmp sgt i64 %n, 0
  br i1 %any, label %0, label %exit

0:
  %1 = getelementptr i8, ptr %a, i64 4
  %2 = shl i64 %n, 2
  call void @llvm.memmove.p0.p0.i64(ptr align 4 %a, ptr align 4 %1, i64 %2, i1 false)
  br label %exit

exit:
  ret void
}

; It repeats the first element, which memmove would not.
define void @shift_up(ptr %a, i64 %n) {
entry:
  %any = icmp sgt i64 %n, 0
  br i1 %any, label %loop, label %exit
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %next = add nsw i64 %i, 1
  %p = getelementptr inbounds i32, ptr %a, i64 %i
  %q = getelementptr inbounds i32, ptr %a, i64 %next
  %x = load i32, ptr %p
  store i32 %x, ptr %q
  %more = icmp slt i64 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The loop may read what it has yet to fill.
define void @watched(ptr %a, ptr %b, i64 %n) {
entry:
  %any = icmp sgt i64 %n, 0
  br i1 %any, label %loop, label %exit
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %next = add nsw i64 %i, 1
  %p = getelementptr inbounds i32, ptr %a, i64 %i
  store i32 0, ptr %p
  %x = load i32, ptr %b
  store i32 %x, ptr @seen
  %more = icmp slt i64 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}
@seen = global i32 0

; It must not call itself.
define void @bzero(ptr %a, i64 %n) {
entry:
  %any = icmp sgt i64 %n, 0
  br i1 %any, label %loop, label %exit
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %next = add nsw i64 %i, 1
  %p = getelementptr inbounds i32, ptr %a, i64 %i
  store i32 0, ptr %p
  %more = icmp slt i64 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

declare void @llvm.memcpy.p0.p0.i64(ptr noalias nocapture writeonly, ptr noalias nocapture readonly, i64, i1 immarg) nocallback nofree nounwind willreturn memory(argmem: readwrite)

declare void @llvm.memmove.p0.p0.i64(ptr nocapture writeonly, ptr nocapture readonly, i64, i1 immarg) nocallback nofree nounwind willreturn memory(argmem: readwrite)

declare void @llvm.memset.p0.i64(ptr nocapture writeonly, i8, i64, i1 immarg) nocallback nofree nounwind willreturn memory(argmem: write)
