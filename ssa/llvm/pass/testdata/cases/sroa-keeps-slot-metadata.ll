; The slot that replaces %result must stay on the ramp's stack, since the ramp reads it after the frame is gone.
; From C++20: get_return_object returns a type that is converted later, and await_suspend resumes the coroutine to its end.
; passes sroa
; cannot run
; count 1 alloca [40 x i8], align 4, !coro.outside.frame
@frame = global [256 x i8] zeroinitializer, align 16
@in = global [40 x i8] c"0123456789012345678901234567890123456789"
@out = global [40 x i8] zeroinitializer

define void @finish(ptr %awaiter, ptr %handle) noinline {
  call void @llvm.coro.resume(ptr %handle)
  call void @llvm.memset.p0.i64(ptr @frame, i8 -1, i64 256, i1 true) ; as free may
  ret void
}

define i32 @coroutine() presplitcoroutine noinline {
entry:
  %result = alloca { [40 x i8], i32 }, !coro.outside.frame !{}
  %id = call token @llvm.coro.id(i32 16, ptr null, ptr null, ptr null)
  %handle = call ptr @llvm.coro.begin(token %id, ptr @frame)
  call void @llvm.memcpy.p0.p0.i64(ptr %result, ptr @in, i64 40, i1 false)
  %number = getelementptr i8, ptr %result, i64 40
  store i32 7, ptr %number
  %save = call token @llvm.coro.save(ptr null)
  call void @llvm.coro.await.suspend.void(ptr null, ptr %handle, ptr @finish)
  %way = call i8 @llvm.coro.suspend(token %save, i1 false)
  switch i8 %way, label %join [ i8 0, label %resumed
                                i8 1, label %resumed ]
resumed:
  br label %join
join:
  %ramp = call i1 @llvm.coro.is_in_ramp()
  br i1 %ramp, label %convert, label %end
convert:
  call void @llvm.memcpy.p0.p0.i64(ptr @out, ptr %result, i64 40, i1 false)
  br label %end
end:
  call void @llvm.coro.end(ptr null, i1 false, token none)
  %n = load i32, ptr %number
  ret i32 %n
}

define i32 @main() {
  call i32 @coroutine()
  %first = load i8, ptr @out
  %wrong = icmp ne i8 %first, 48
  %r = zext i1 %wrong to i32
  ret i32 %r
}

declare token @llvm.coro.id(i32, ptr, ptr, ptr)
declare ptr @llvm.coro.begin(token, ptr)
declare token @llvm.coro.save(ptr)
declare void @llvm.coro.await.suspend.void(ptr, ptr, ptr)
declare i8 @llvm.coro.suspend(token, i1)
declare i1 @llvm.coro.is_in_ramp()
declare void @llvm.coro.end(ptr, i1, token)
declare void @llvm.coro.resume(ptr)
declare void @llvm.memcpy.p0.p0.i64(ptr, ptr, i64, i1)
declare void @llvm.memset.p0.i64(ptr, i8, i64, i1)
