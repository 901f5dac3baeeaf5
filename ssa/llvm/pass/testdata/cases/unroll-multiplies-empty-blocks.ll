; Each level would make 32 copies of the empty blocks that the level below has left.
; passes loop-unroll-full
; count 2 icmp
define void @nest() {
entry:
  br label %h0
h0:
  %i0 = phi i32 [0, %entry], [%j0, %l0]
  br label %h1
h1:
  %i1 = phi i32 [0, %h0], [%j1, %l1]
  br label %h2
h2:
  %i2 = phi i32 [0, %h1], [%j2, %l2]
  br label %h3
h3:
  br label %l2
l2:
  %j2 = add i32 %i2, 1
  %m2 = icmp ult i32 %j2, 32
  br i1 %m2, label %h2, label %l1
l1:
  %j1 = add i32 %i1, 1
  %m1 = icmp ult i32 %j1, 32
  br i1 %m1, label %h1, label %l0
l0:
  %j0 = add i32 %i0, 1
  %m0 = icmp ult i32 %j0, 32
  br i1 %m0, label %h0, label %out
out:
  ret void
}
