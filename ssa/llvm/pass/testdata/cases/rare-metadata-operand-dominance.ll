; LLVM asks no dominance of a value that is wrapped as metadata.
; passes adce
; unchanged
; cannot run
; warning
declare void @llvm.foo(metadata)
declare void @g(...)
@v = global i32 0
define void @f(i32 %x, ptr %p, i1 %c, double %d) {
entry:
 %dead = alloca i32
 %dead2 = add i32 1, 2
br i1 %c, label %a, label %b
a:
 %y = add i32 %x, 1
 br label %b
b:
 call void @llvm.foo(metadata i32 %y)
 ret void
}
