; LLVM folds the expression of the case.
; passes adce
; unchanged
; cannot run
; warning
declare void @g(...)
@v = global i32 0
define void @f(i32 %x, ptr %p, i1 %c, double %d) {
entry:
 %dead = alloca i32
 %dead2 = add i32 1, 2
switch i32 %x, label %a [ i32 add (i32 1, i32 2), label %a ]
a:
 ret void
}
