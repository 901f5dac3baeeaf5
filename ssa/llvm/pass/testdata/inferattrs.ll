target triple = "x86_64-unknown-linux-gnu"
target datalayout = "e-m:e-i64:64-n8:16:32:64-S128"

declare i64 @strlen(ptr)
declare ptr @strchr(ptr, i32) memory(read)
declare ptr @strcpy(ptr, ptr)
declare ptr @malloc(i64)
declare void @free(ptr)
declare i32 @puts(ptr)

; These stay: the type is wrong, or builtins are forbidden, by the declaration or by any function.
declare i32 @memcmp(ptr, ptr, i32)
declare i32 @strcmp(ptr, ptr) nobuiltin
declare ptr @strrchr(ptr, i32)

@text = constant [4 x i8] c"abc\00"

define i64 @copies() "no-builtin-strrchr" {
  %p = call ptr @malloc(i64 4)
  call ptr @strcpy(ptr %p, ptr @text)
  %b = call ptr @strchr(ptr %p, i32 98)
  %n = call i64 @strlen(ptr %b)
  call void @free(ptr %p)
  ret i64 %n
}
