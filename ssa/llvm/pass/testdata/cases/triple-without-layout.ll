; The triple puts the second field at 8, where LLVM's default layout would put it at 4.
; passes default<O2>
; count 1 i64 8
; count 0 i64 4
target triple = "x86_64-unknown-linux-gnu"

@g = external global { i32, i64 }

define i64 @second() {
  %field = getelementptr inbounds { i32, i64 }, ptr @g, i32 0, i32 1
  %x = load i64, ptr %field, align 4
  ret i64 %x
}
