; Two symbols may have one address, unless both addresses are inside variables with places of their own.
; passes instcombine
; count 6 = icmp
; count 1 store volatile i1 false
target triple = "x86_64-unknown-linux-gnu"
@a = global i32 0
@b = global i32 0
@empty = global {} zeroinitializer
@declared = external global i32
@weak = weak global i32 0
@merged = unnamed_addr constant i32 0
@alias = alias i32, ptr @a

define void @f(ptr %out) {
  %apart = icmp eq ptr @a, @b
  store volatile i1 %apart, ptr %out
  %end = icmp eq ptr getelementptr (i8, ptr @a, i64 4), @b
  store volatile i1 %end, ptr %out
  %empty = icmp eq ptr @a, @empty
  store volatile i1 %empty, ptr %out
  %declared = icmp eq ptr @a, @declared
  store volatile i1 %declared, ptr %out
  %weak = icmp eq ptr @a, @weak
  store volatile i1 %weak, ptr %out
  %merged = icmp eq ptr @a, @merged
  store volatile i1 %merged, ptr %out
  %alias = icmp eq ptr @a, @alias
  store volatile i1 %alias, ptr %out
  ret void
}
