declare void @llvm.memcpy.p0.p0.i64(ptr, ptr, i64, i1)

; The copy takes the types of the fields that are accessed.
define i32 @fields(ptr %from) {
  %pair = alloca { ptr, i32 }, align 8
  call void @llvm.memcpy.p0.p0.i64(ptr align 8 %pair, ptr align 8 %from, i64 16, i1 false)
  %second = getelementptr inbounds { ptr, i32 }, ptr %pair, i32 0, i32 1
  %n = load i32, ptr %second, align 8
  %p = load ptr, ptr %pair, align 8
  store i32 %n, ptr %p, align 4
  ret i32 %n
}
