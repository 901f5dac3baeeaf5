; The calls of @add become direct only after @mk is inlined.
; passes default<O2>
; count 0 @add
%env = type { i64, i64 }
%closure = type { ptr, ptr }

@calls = internal global i64 0

@.str = private constant [22 x i8] c"r=%ld calls=%ld f=%f\0A\00"

declare i32 @printf(ptr, ...)

declare ptr @malloc(i64)

define internal i64 @add(ptr %0, i64 %1) {
entry:
  %2 = getelementptr inbounds %env, ptr %0, i32 0, i32 0
  %3 = load i64, ptr %2, align 4
  %4 = getelementptr inbounds %env, ptr %0, i32 0, i32 1
  %5 = load i64, ptr %4, align 4
  %6 = mul i64 %1, %5
  %7 = add i64 %3, %6
  %8 = getelementptr inbounds %env, ptr %0, i32 0, i32 0
  store i64 %7, ptr %8, align 4
  %9 = load i64, ptr @calls, align 4
  %10 = add i64 %9, 1
  store i64 %10, ptr @calls, align 4
  ret i64 %7
}

define internal %closure @mk(i64 %0) {
entry:
  %1 = call ptr @malloc(i64 16)
  %2 = insertvalue %env zeroinitializer, i64 %0, 1
  store %env %2, ptr %1, align 4
  %3 = insertvalue %closure poison, ptr @add, 0
  %4 = insertvalue %closure %3, ptr %1, 1
  ret %closure %4
}

define i32 @main() {
entry:
  %0 = call %closure @mk(i64 3)
  br label %head

head:
  %r.1 = phi i64 [ 0, %entry ], [ %r.2, %next ]
  %i.1 = phi i64 [ 0, %entry ], [ %15, %next ]
  %1 = icmp slt i64 %i.1, 1000
  br i1 %1, label %body, label %done

body:
  %2 = srem i64 %i.1, 3
  switch i64 %2, label %def [
    i64 0, label %c0
    i64 1, label %c1
  ]

c0:
  %3 = extractvalue %closure %0, 0
  %4 = extractvalue %closure %0, 1
  %5 = add i64 %i.1, 0
  %6 = call i64 %3(ptr %4, i64 %5)
  br label %next

c1:
  %7 = extractvalue %closure %0, 0
  %8 = extractvalue %closure %0, 1
  %9 = add i64 %i.1, 1
  %10 = call i64 %7(ptr %8, i64 %9)
  br label %next

def:
  %11 = extractvalue %closure %0, 0
  %12 = extractvalue %closure %0, 1
  %13 = add i64 %i.1, 2
  %14 = call i64 %11(ptr %12, i64 %13)
  br label %next

next:
  %r.2 = phi i64 [ %6, %c0 ], [ %10, %c1 ], [ %14, %def ]
  %15 = add i64 %i.1, 1
  br label %head

done:
  %16 = load i64, ptr @calls, align 4
  %17 = sitofp i64 %r.1 to double
  %18 = call i32 (ptr, ...) @printf(ptr @.str, i64 %r.1, i64 %16, double %17)
  ret i32 0
}
