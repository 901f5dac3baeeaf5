target datalayout = "e-p:64:64-p1:32:32"

@table = constant [2 x i32] [i32 5, i32 6]

declare void @opaque()
declare void @keep(ptr)
declare void @may_exit() memory(none)
declare i32 @setjmp(ptr) returns_twice
declare void @llvm.memset.p0.i64(ptr, i8, i64, i1)
declare void @llvm.memcpy.p0.p0.i64(ptr, ptr, i64, i1)
declare void @llvm.experimental.noalias.scope.decl(metadata)

; The call cannot reach %own, but it can reach %shared.
define i32 @slots() {
  %own = alloca i32
  %shared = alloca i32
  call void @keep(ptr %shared)
  store i32 1, ptr %own
  store i32 2, ptr %shared
  call void @opaque()
  %stays = load i32, ptr %shared
  %sum = add i32 1, %stays
  ret i32 %sum
}

; The second load is half outside the store.
define i16 @part(ptr %p, i32 %x) {
  store i32 %x, ptr %p
  %p2 = getelementptr i8, ptr %p, i64 2
  %p3 = getelementptr i8, ptr %p, i64 3
  %1 = lshr i32 %x, 16
  %2 = trunc i32 %1 to i16
  %stays = load i16, ptr %p3
  %sum = add i16 %2, %stays
  ret i16 %sum
}

define i32 @filled_and_copied(ptr noalias %p, ptr noalias %q) {
  call void @llvm.memset.p0.i64(ptr %p, i8 0, i64 8, i1 false)
  call void @llvm.memcpy.p0.p0.i64(ptr %q, ptr @table, i64 8, i1 false)
  %q4 = getelementptr i8, ptr %q, i64 4
  %sum = add i32 0, 6
  ret i32 %sum
}

; The load that remains loses the range that the other lacked.
define i32 @promises(ptr %p, ptr noalias %q) {
  %first = load i32, ptr %p
  store i32 %first, ptr %q
  ret i32 %first
}

define i32 @one_edge_lacks_it(ptr %p, i1 %c) {
entry:
  br i1 %c, label %then, label %else

then:
  store i32 1, ptr %p
  br label %join

else:
  call void @opaque()
  %0 = load i32, ptr %p
  br label %join

join:
  %1 = phi i32 [ %0, %else ], [ 1, %then ]
  ret i32 %1
}

; The load is not sure to run, so %else must not do it.
define i32 @may_not_get_there(ptr %p, i1 %c) {
entry:
  br i1 %c, label %then, label %else
then:
  store i32 1, ptr %p
  br label %join
else:
  br label %join
join:
  call void @may_exit()
  %stays = load i32, ptr %p
  ret i32 %stays
}

; Each iteration reads what the one before wrote.
define void @carried(ptr %start, ptr %end) {
entry:
  %0 = load i32, ptr %start
  br label %loop

loop:
  %1 = phi i32 [ %more, %loop ], [ %0, %entry ]
  %p = phi ptr [ %start, %entry ], [ %next, %loop ]
  %more = add i32 %1, 1
  %next = getelementptr i32, ptr %p, i64 1
  store i32 %more, ptr %next
  %done = icmp eq ptr %next, %end
  br i1 %done, label %exit, label %loop

exit:
  ret void
}

; On the back edge %p names the element before.
define void @another_element(ptr %array, i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %j, %loop ]
  %p = getelementptr i64, ptr %array, i64 %i
  %stays = load i64, ptr %p
  %j = add i64 %i, %stays
  store i64 %j, ptr %p
  %done = icmp eq i64 %j, %n
  br i1 %done, label %exit, label %loop
exit:
  ret void
}

; The scope keeps the two apart only within an iteration.
define void @scope_of_an_iteration(ptr %p, ptr %array, i32 %n) {
entry:
  store i32 0, ptr %p
  br label %loop
loop:
  call void @llvm.experimental.noalias.scope.decl(metadata !2)
  %stays = load i32, ptr %p, !alias.scope !2
  %q = getelementptr i32, ptr %array, i32 %stays
  store i32 %n, ptr %q, !noalias !2
  %done = icmp eq i32 %stays, %n
  br i1 %done, label %exit, label %loop
exit:
  ret void
}

define i32 @ordered(ptr %p, ptr noalias %flag) {
  store i32 1, ptr %p
  %seen = load atomic i32, ptr %flag acquire, align 4
  %stays = load i32, ptr %p
  %also = load volatile i32, ptr %p
  %sum = add i32 %stays, %also
  ret i32 %sum
}

define i32 @second_return(ptr noalias %p, ptr %buffer) {
  store i32 1, ptr %p
  %again = call i32 @setjmp(ptr %buffer)
  %stays = load i32, ptr %p
  store i32 2, ptr %p
  call void @opaque()
  ret i32 %stays
}

; The two ways to return get a phi. A pad gets none.
define i32 @exceptions(ptr noalias %p, i1 %c) personality ptr @opaque {
entry:
  br i1 %c, label %then, label %else

then:
  store i32 1, ptr %p
  invoke void @opaque() to label %join unwind label %pad

else:
  store i32 2, ptr %p
  invoke void @opaque() to label %join unwind label %pad

join:
  %0 = phi i32 [ 2, %else ], [ 1, %then ]
  ret i32 %0

pad:
  %caught = landingpad { ptr, i32 } catch ptr null
  %stays = load i32, ptr %p
  ret i32 %stays
}

; Four steps of nearly 2^30 bytes and one of 4 lead back to %p.
define i32 @round_the_address_space(ptr addrspace(1) %p) {
  %a = getelementptr i8, ptr addrspace(1) %p, i32 1073741823
  %b = getelementptr i8, ptr addrspace(1) %a, i32 1073741823
  %c = getelementptr i8, ptr addrspace(1) %b, i32 1073741823
  %d = getelementptr i8, ptr addrspace(1) %c, i32 1073741823
  %e = getelementptr i8, ptr addrspace(1) %d, i32 4
  store i32 1, ptr addrspace(1) %p
  store i32 2, ptr addrspace(1) %e
  %stays = load i32, ptr addrspace(1) %p
  ret i32 %stays
}

!0 = distinct !{!0}
!1 = distinct !{!1, !0}
!2 = !{!1}

declare double @sqrt(double)
declare double @log(double)

; The library sets errno and nothing else: %wide is read once, and so is the first root.
; The others may have to set errno again, and %narrow may be errno.
define void @math(double %x, ptr %wide, ptr %narrow, ptr %out) {
  %w1 = load double, ptr %wide
  %n1 = load i32, ptr %narrow
  %a = call double @sqrt(double %x)
  %n2 = load i32, ptr %narrow
  store double %a, ptr %out
  store i32 0, ptr %narrow
  %c = call double @sqrt(double %x)
  %l = call double @log(double %x)
  %d = call double @sqrt(double %x)
  call void (...) @results(double %w1, double %w1, i32 %n1, i32 %n2, double %a, double %c, double %d)
  ret void
}

define void @not_the_library(double %x) "no-builtin-sqrt" {
  %a = call double @sqrt(double %x)
  %b = call double @sqrt(double %x)
  call void (...) @results(double %a, double %b)
  ret void
}

declare void @results(...)
