; Not even alwaysinline moves these bodies, and only it moves those that @ordinary calls.
; passes inline
; count 9 ) alwaysinline
; count 5 ) nounwind
declare i32 @setjmp(ptr) returns_twice
declare void @llvm.va_start(ptr)
declare token @llvm.coro.id(i32, ptr, ptr, ptr)
declare i32 @one(...)
declare i32 @another(...)
declare void @use()
@label = global ptr blockaddress(@labelled, %next)

define void @noinline() noinline { ret void }
define void @optnone() noinline optnone { ret void }
define void @naked() naked { unreachable }
define weak void @weak() { ret void }
define void @collected() gc "shadow-stack" { ret void }
define void @strict() strictfp { ret void }
define void @wide() "target-features"="+avx2" { ret void }
define fastcc void @fast() { ret void }
define void @typed(i32 %x) { ret void }

define void @variadic(...) {
  %list = alloca [24 x i8]
  call void @llvm.va_start(ptr %list)
  ret void
}

define void @jumps() {
  %r = call i32 @setjmp(ptr null)
  ret void
}

define void @labelled() {
  br label %next
next:
  ret void
}

define void @coroutine() presplitcoroutine {
  %id = call token @llvm.coro.id(i32 0, ptr null, ptr null, ptr null)
  ret void
}

define void @foreign() personality ptr @another {
  invoke void @use() to label %done unwind label %pad
pad:
  %e = landingpad i32 cleanup
  br label %done
done:
  ret void
}

define void @ordinary() {
  call void @noinline() nounwind
  call void @optnone() nounwind
  call void @weak() nounwind
  call void @collected() nounwind
  call void @strict() nounwind
  ret void
}

define void @demanding() {
  call void @noinline() alwaysinline
  call void @optnone() alwaysinline
  call void @weak() alwaysinline
  call void @collected() alwaysinline
  call void @strict() alwaysinline
  ret void
}

define void @caller() personality ptr @one {
  call void @naked() alwaysinline
  call void @wide() alwaysinline
  call void @fast() alwaysinline
  call void @typed() alwaysinline
  call void (...) @variadic() alwaysinline
  call void @jumps() alwaysinline
  call void @labelled() alwaysinline
  call void @coroutine() alwaysinline
  call void @foreign() alwaysinline
  ret void
}
