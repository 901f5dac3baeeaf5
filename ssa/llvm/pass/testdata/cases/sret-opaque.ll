; The type of an sret parameter need not have a size.
; passes default<O2>
; count 1 store i8 1
%o = type opaque

define internal void @f(ptr sret(%o) %result) {
  store i8 1, ptr %result
  ret void
}

define void @caller(ptr %p) {
  call void @f(ptr sret(%o) %p)
  ret void
}
