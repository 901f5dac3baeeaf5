declare void @use(ptr)
declare void @release()
declare i32 @personality(...)

; A constant argument decides the branch, so only one arm is copied.
define i32 @scale(i32 %x, i1 %twice) {
entry:
  br i1 %twice, label %double, label %same
double:
  %y = shl i32 %x, 1
  ret i32 %y
same:
  ret i32 %x
}

define i32 @constantArgument(i32 %x) {
  br label %1

1:
  br label %2

2:
  %3 = shl i32 %x, 1
  br label %4

4:
  ret i32 %3
}

; Several returns meet in a phi.
define i32 @twoReturns(i32 %x, i1 %c) {
  br label %1

1:
  br i1 %c, label %2, label %4

2:
  %3 = shl i32 %x, 1
  br label %5

4:
  br label %5

5:
  %6 = phi i32 [ %3, %2 ], [ %x, %4 ]
  ret i32 %6
}

; A byval argument is copied, slots move to the entry, and tail marks go.
define void @byValue(ptr byval(i64) %p) {
  %slot = alloca i32
  call void @use(ptr %slot)
  call void @use(ptr %p)
  tail call void @release()
  ret void
}

define void @slots(ptr %p) {
entry:
  %0 = alloca i32
  %1 = alloca i64, align 4
  br label %later

later:
  call void @llvm.lifetime.start.p0i8(i64 8, ptr %1) argmemonly nounwind willreturn
  call void @llvm.memcpy.p0.p0.i64(ptr align 4 %1, ptr %p, i64 8, i1 false)
  call void @llvm.lifetime.start.p0i8(i64 4, ptr %0) argmemonly nounwind willreturn
  call void @use(ptr %0)
  call void @use(ptr %1)
  call void @release()
  call void @llvm.lifetime.end.p0i8(i64 8, ptr %1) argmemonly nounwind willreturn
  call void @llvm.lifetime.end.p0i8(i64 4, ptr %0) argmemonly nounwind willreturn
  ret void
}

; Under an invoke, a call becomes an invoke, a pad catches what the outer one does, and a resume becomes a branch.
define void @cleansUp() personality ptr @personality {
entry:
  call void @use(ptr null)
  invoke void @use(ptr null) to label %done unwind label %pad
pad:
  %e = landingpad { ptr, i32 } cleanup
  call void @release() nounwind
  resume { ptr, i32 } %e
done:
  ret void
}

define i32 @catches() personality ptr @personality {
entry:
  br label %0

0:
  invoke void @use(ptr null) to label %1 unwind label %pad

1:
  invoke void @use(ptr null) to label %2 unwind label %3

2:
  br label %5

3:
  %4 = landingpad { ptr, i32 } cleanup catch ptr null
  call void @release() nounwind
  br label %6

5:
  br label %done

pad:
  %e = landingpad { ptr, i32 } catch ptr null
  br label %6

6:
  %7 = phi { ptr, i32 } [ %e, %pad ], [ %4, %3 ]
  %selector = extractvalue { ptr, i32 } %7, 1
  ret i32 %selector

done:
  ret i32 0
}

; Recursion is not unrolled.
define void @recursive() {
  call void @recursive()
  ret void
}

define void @callsRecursive() {
  call void @recursive()
  ret void
}

declare void @llvm.lifetime.end.p0i8(i64, ptr)

declare void @llvm.lifetime.start.p0i8(i64, ptr)

declare void @llvm.memcpy.p0.p0.i64(ptr noalias nocapture writeonly, ptr noalias nocapture readonly, i64, i1 immarg) nocallback nofree nounwind willreturn memory(argmem: readwrite)
