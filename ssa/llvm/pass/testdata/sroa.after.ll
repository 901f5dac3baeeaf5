declare void @llvm.memcpy.p0.p0.i64(ptr, ptr, i64, i1)

; The copy takes the types of the fields that are accessed.
define i32 @fields(ptr %from) {
  %1 = load ptr, ptr %from, align 8
  %2 = getelementptr inbounds i8, ptr %from, i64 8
  %3 = load i32, ptr %2, align 8
  store i32 %3, ptr %1, align 4
  ret i32 %3
}
