; Other functions refer to what llvm.localescape lists, even if it never runs.
; passes simplifycfg
; unchanged
; count 2 @llvm.localescape(ptr %a)
declare void @llvm.localescape(...) nounwind willreturn
declare ptr @llvm.localrecover(ptr, ptr, i32)
declare void @die() noreturn
define void @f() {
  %a = alloca i32
  call void (...) @llvm.localescape(ptr %a)
  unreachable
}
define void @f2() {
  %a = alloca i32
  call void @die()
  call void (...) @llvm.localescape(ptr %a)
  ret void
}
define ptr @g(ptr %fp) {
  %p = call ptr @llvm.localrecover(ptr @f, ptr %fp, i32 0)
  %q = call ptr @llvm.localrecover(ptr @f2, ptr %fp, i32 0)
  ret ptr %p
}
