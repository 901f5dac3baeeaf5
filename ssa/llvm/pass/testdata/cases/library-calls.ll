; Calls of the C library fold where every byte is known, and only where the name means what C says.
; passes instcombine
; count 3 call i64 @strlen
; count 2 call i32 @memcmp
; count 0 call i32 @str
; count 0 call ptr @str
; count 0 call ptr @memchr
; count 1 call double @sqrt
target datalayout = "e-m:e-i64:64-n8:16:32:64-S128"

@word = constant [6 x i8] c"hello\00"
@other = constant [6 x i8] c"hel\FFo\00"
@two = constant [4 x i8] c"a\00b\00"
@zeros = constant [4 x i8] zeroinitializer
@open = global [3 x i8] c"ab\00"

define i64 @lengths() {
  %a = call i64 @strlen(ptr getelementptr (i8, ptr @word, i64 1))
  %b = call i64 @strlen(ptr @zeros)
  %c = call i64 @strnlen(ptr @word, i64 2)
  %d = call i64 @strlen(ptr @open)
  %e = call i64 @strlen(ptr @word) nobuiltin
  %ab = add i64 %a, %b
  %cd = mul i64 %c, %d
  %abcd = shl i64 %ab, %cd
  %r = add i64 %abcd, %e
  ret i64 %r
}

define i64 @freestanding() "no-builtins" {
  %n = call i64 @strlen(ptr @word)
  ret i64 %n
}

define void @comparisons(ptr noundef dereferenceable(8) %out) {
  %unsigned = call i32 @strcmp(ptr @word, ptr @other)
  %a = icmp slt i32 %unsigned, 0
  store i1 %a, ptr %out
  %prefix = call i32 @strncmp(ptr @word, ptr @other, i64 3)
  %b = icmp eq i32 %prefix, 0
  %out1 = getelementptr i8, ptr %out, i64 1
  store i1 %b, ptr %out1
  %past.zero = call i32 @memcmp(ptr getelementptr (i8, ptr @two, i64 1), ptr @zeros, i64 2)
  %c = icmp sgt i32 %past.zero, 0
  %out2 = getelementptr i8, ptr %out, i64 2
  store i1 %c, ptr %out2
  ret void
}

define ptr @searches(i2 %which) {
  switch i2 %which, label %first [ i2 1, label %last
                                   i2 2, label %end
                                   i2 3, label %none ]
first:
  %a = call ptr @strchr(ptr @word, i32 364)
  ret ptr %a
last:
  %b = call ptr @strrchr(ptr @word, i32 108)
  ret ptr %b
end:
  %c = call ptr @strchr(ptr @word, i32 0)
  ret ptr %c
none:
  %d = call ptr @memchr(ptr @word, i32 111, i64 4)
  ret ptr %d
}

define i1 @word_equal(ptr %p) {
  %d = call i32 @memcmp(ptr %p, ptr @word, i64 4)
  %r = icmp eq i32 %d, 0
  ret i1 %r
}

define i1 @word_ordered(ptr %p) {
  %d = call i32 @memcmp(ptr %p, ptr @word, i64 4)
  %r = icmp slt i32 %d, 0
  ret i1 %r
}

define i1 @odd_size(ptr %p) {
  %d = call i32 @memcmp(ptr %p, ptr @word, i64 3)
  %r = icmp eq i32 %d, 0
  ret i1 %r
}

define ptr @copy(ptr %p) {
  %r = call ptr @strcpy(ptr %p, ptr @two)
  ret ptr %r
}

define double @roots(i1 %c) {
  %a = call double @sqrt(double 2.0)
  %sets.errno = call double @sqrt(double -2.0)
  ret double %a
}

declare i64 @strlen(ptr)
declare i64 @strnlen(ptr, i64)
declare i32 @strcmp(ptr, ptr)
declare i32 @strncmp(ptr, ptr, i64)
declare i32 @memcmp(ptr, ptr, i64)
declare ptr @strchr(ptr, i32)
declare ptr @strrchr(ptr, i32)
declare ptr @memchr(ptr, i32, i64)
declare ptr @strcpy(ptr, ptr)
declare double @sqrt(double)
