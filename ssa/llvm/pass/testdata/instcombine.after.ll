define i1 @widened(i8 %x) {
  %1 = icmp eq i8 %x, 48
  ret i1 %1
}

@table = constant [2 x i16] [i16 1, i16 2]

declare { i32, i1 } @llvm.sadd.with.overflow.i32(i32, i32) nounwind willreturn memory(none)

define i32 @constant_load() {
  ret i32 131073
}

; Only the first division is the same on every target.
define double @floats() {
  %nan = fdiv double 0.0, 0.0
  %sum = fadd double %nan, 5.000000e-01
  ret double %sum
}

define i1 @known_bits(i32 %x) {
  ret i1 true
}

; One of the steps may leave the object, and so their sum may.
define ptr @steps(ptr %p) {
  %1 = getelementptr i8, ptr %p, i64 16
  ret ptr %1
}

define i64 @distance(ptr %begin, i64 %n) {
  %1 = shl i64 %n, 2
  ret i64 %1
}

define i32 @unchecked(i32 %x, i32 %y) {
  %1 = add i32 %x, %y
  ret i32 %1
}

; The weights change places with the targets.
define i32 @negated_branch_and_field_of_phi(i1 %c, { i32, i32 } %pair) {
entry:
  br i1 %c, label %join, label %other, !prof !1

other:
  %0 = extractvalue { i32, i32 } %pair, 1
  br label %join

join:
  %1 = phi i32 [ 2, %entry ], [ %0, %other ]
  ret i32 %1
}

!0 = !{!"branch_weights", i32 1, i32 9}

declare i8 @llvm.scmp.i8.i32(i32, i32)
declare i8 @llvm.ucmp.i8.i32(i32, i32)
declare void @orders(...)

; As an unsigned number, -1 is the greatest.
define void @three_way(i32 %x, i32 %y) {
  %s = call i8 @llvm.scmp.i8.i32(i32 %x, i32 %y)
  %u = call i8 @llvm.ucmp.i8.i32(i32 %x, i32 %y)
  %1 = icmp slt i32 %x, %y
  %2 = icmp sle i32 %x, %y
  %3 = icmp eq i32 %x, %y
  %4 = icmp ugt i32 %x, %y
  %5 = icmp uge i32 %x, %y
  %6 = icmp ne i32 %x, %y
  call void (...) @orders(i1 %1, i1 %2, i1 %3, i1 %4, i1 %5, i1 %6, i1 false)
  ret void
}

; Each side of the branch knows the select. The join does not.
define i8 @choices(i8 %i, i8 %n) {
entry:
  %more = icmp slt i8 %i, %n
  %stepped = add i8 %i, 1
  %next = select i1 %more, i8 %stepped, i8 %i
  br i1 %more, label %body, label %other

body:
  call void (...) @orders(i8 %stepped)
  br label %join

other:
  br label %join

join:
  %last = phi i8 [ 0, %body ], [ %i, %other ]
  call void (...) @orders(i8 %next)
  ret i8 %last
}

; The back edge is taken only if the select has stepped.
define void @choice_on_an_edge(i8 %n) {
entry:
  br label %head

head:
  %i = phi i8 [ 0, %entry ], [ %stepped, %head ]
  call void (...) @orders(i8 %i)
  %more = icmp slt i8 %i, %n
  %stepped = add i8 %i, 1
  br i1 %more, label %head, label %done

done:
  ret void
}

; Two of the three ways in know the choice, and the third makes it.
define i8 @choice_by_a_phi(i1 %a, i1 %b, i1 %c, i8 %x, i8 %y) {
entry:
  br i1 %a, label %join, label %second

second:
  br i1 %b, label %join, label %third

third:
  %0 = select i1 %c, i8 %x, i8 %y
  br label %join

join:
  %1 = phi i8 [ %x, %entry ], [ %y, %second ], [ %0, %third ]
  ret i8 %1
}

; Only the first arm can be 2.
define i1 @choice_compared(i1 %a, i1 %b) {
  %bit = zext i1 %b to i8
  %tag = select i1 %a, i8 2, i8 %bit
  call void (...) @orders(i8 %tag)
  ret i1 %a
}

; Both entries for the switch take the arm.
define i8 @choice_on_parallel_edges(i1 %c, i8 %x, i8 %y, i8 %n) {
entry:
  br i1 %c, label %cases, label %join

cases:
  switch i8 %n, label %join [
    i8 0, label %join
  ]

join:
  %r = phi i8 [ 0, %entry ], [ %x, %cases ], [ %x, %cases ]
  ret i8 %r
}

; There are more entries than are looked at, so none changes.
define i8 @choice_on_many_parallel_edges(i1 %c, i8 %x, i8 %y, i8 %n) {
entry:
  %chosen = select i1 %c, i8 %x, i8 %y
  br i1 %c, label %cases, label %join
cases:
  switch i8 %n, label %join [ i8 0, label %join i8 1, label %join i8 2, label %join i8 3, label %join i8 4, label %join i8 5, label %join i8 6, label %join i8 7, label %join i8 8, label %join i8 9, label %join i8 10, label %join i8 11, label %join i8 12, label %join i8 13, label %join i8 14, label %join i8 15, label %join ]
join:
  %r = phi i8 [ 0, %entry ], [ %chosen, %cases ], [ %chosen, %cases ], [ %chosen, %cases ], [ %chosen, %cases ], [ %chosen, %cases ], [ %chosen, %cases ], [ %chosen, %cases ], [ %chosen, %cases ], [ %chosen, %cases ], [ %chosen, %cases ], [ %chosen, %cases ], [ %chosen, %cases ], [ %chosen, %cases ], [ %chosen, %cases ], [ %chosen, %cases ], [ %chosen, %cases ], [ %chosen, %cases ]
  ret i8 %r
}

!1 = !{!"branch_weights", i32 9, i32 1}
