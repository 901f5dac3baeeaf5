define i1 @widened(i8 %x) {
  %wide = zext i8 %x to i32
  %less = sub i32 %wide, 48
  %is = icmp eq i32 %less, 0
  ret i1 %is
}

@table = constant [2 x i16] [i16 1, i16 2]

declare { i32, i1 } @llvm.sadd.with.overflow.i32(i32, i32) nounwind willreturn memory(none)

define i32 @constant_load() {
  %both = load i32, ptr @table, align 2
  ret i32 %both
}

; Only the first division is the same on every target.
define double @floats() {
  %half = fdiv double 1.0, 2.0
  %nan = fdiv double 0.0, 0.0
  %sum = fadd double %half, %nan
  ret double %sum
}

define i1 @known_bits(i32 %x) {
  %low = and i32 %x, 15
  %small = icmp ult i32 %low, 16
  ret i1 %small
}

; One of the steps may leave the object, and so their sum may.
define ptr @steps(ptr %p) {
  %a = getelementptr i32, ptr %p, i64 3
  %b = getelementptr inbounds { i32, i32 }, ptr %a, i64 0, i32 1
  ret ptr %b
}

define i64 @distance(ptr %begin, i64 %n) {
  %end = getelementptr i32, ptr %begin, i64 %n
  %x = ptrtoint ptr %end to i64
  %y = ptrtoint ptr %begin to i64
  %bytes = sub i64 %x, %y
  ret i64 %bytes
}

define i32 @unchecked(i32 %x, i32 %y) {
  %pair = call { i32, i1 } @llvm.sadd.with.overflow.i32(i32 %x, i32 %y)
  %sum = extractvalue { i32, i1 } %pair, 0
  ret i32 %sum
}

; The weights change places with the targets.
define i32 @negated_branch_and_field_of_phi(i1 %c, { i32, i32 } %pair) {
entry:
  %not = xor i1 %c, true
  br i1 %not, label %other, label %join, !prof !0
other:
  br label %join
join:
  %either = phi { i32, i32 } [ { i32 1, i32 2 }, %entry ], [ %pair, %other ]
  %second = extractvalue { i32, i32 } %either, 1
  ret i32 %second
}

!0 = !{!"branch_weights", i32 1, i32 9}

declare i8 @llvm.scmp.i8.i32(i32, i32)
declare i8 @llvm.ucmp.i8.i32(i32, i32)
declare void @orders(...)

; As an unsigned number, -1 is the greatest.
define void @three_way(i32 %x, i32 %y) {
  %s = call i8 @llvm.scmp.i8.i32(i32 %x, i32 %y)
  %u = call i8 @llvm.ucmp.i8.i32(i32 %x, i32 %y)
  %slt = icmp eq i8 %s, -1
  %sle = icmp slt i8 %s, 1
  %eq = icmp eq i8 %s, 0
  %ugt = icmp sgt i8 %u, 0
  %uge = icmp ult i8 %u, 2
  %ne = icmp ugt i8 %u, 0
  %never = icmp eq i8 %u, 2
  call void (...) @orders(i1 %slt, i1 %sle, i1 %eq, i1 %ugt, i1 %uge, i1 %ne, i1 %never)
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
  call void (...) @orders(i8 %next)
  br label %join
other:
  br label %join
join:
  %last = phi i8 [ 0, %body ], [ %next, %other ]
  call void (...) @orders(i8 %next)
  ret i8 %last
}

; The back edge is taken only if the select has stepped.
define void @choice_on_an_edge(i8 %n) {
entry:
  br label %head
head:
  %i = phi i8 [ 0, %entry ], [ %next, %head ]
  call void (...) @orders(i8 %i)
  %more = icmp slt i8 %i, %n
  %stepped = add i8 %i, 1
  %next = select i1 %more, i8 %stepped, i8 %i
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
  br label %join
join:
  %which = phi i1 [ true, %entry ], [ false, %second ], [ %c, %third ]
  %chosen = select i1 %which, i8 %x, i8 %y
  ret i8 %chosen
}

; Only the first arm can be 2.
define i1 @choice_compared(i1 %a, i1 %b) {
  %bit = zext i1 %b to i8
  %tag = select i1 %a, i8 2, i8 %bit
  call void (...) @orders(i8 %tag)
  %none = icmp eq i8 %tag, 2
  ret i1 %none
}

; Both entries for the switch take the arm.
define i8 @choice_on_parallel_edges(i1 %c, i8 %x, i8 %y, i8 %n) {
entry:
  %chosen = select i1 %c, i8 %x, i8 %y
  br i1 %c, label %cases, label %join
cases:
  switch i8 %n, label %join [ i8 0, label %join ]
join:
  %r = phi i8 [ 0, %entry ], [ %chosen, %cases ], [ %chosen, %cases ]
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
