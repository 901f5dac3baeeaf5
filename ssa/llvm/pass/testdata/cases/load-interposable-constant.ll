; Another library may define @c too, and be found first.
; passes instcombine
; unchanged
; count 1 load i32
@c = constant i32 1
define i32 @g() {
  %p = load i32, ptr @c
  ret i32 %p
}
!llvm.module.flags = !{!0}
!0 = !{i32 1, !"SemanticInterposition", i32 1}
