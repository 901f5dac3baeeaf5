; What an iterator leaves: a pointer that is null at the end, and a select on one half of a branch's condition.
; passes instcombine
; count 1 icmp eq i64 %n, 0
; count 1 icmp eq ptr %end, %p
; count 0 icmp ne ptr %item
; count 2 select i1 %a, i32
define i1 @is_empty(ptr %p, i64 %n) {
  %end = getelementptr inbounds i32, ptr %p, i64 %n
  %r = icmp eq ptr %end, %p
  ret i1 %r
}

define i1 @may_wrap(ptr %p, i64 %n) {
  %end = getelementptr i32, ptr %p, i64 %n
  %r = icmp eq ptr %end, %p
  ret i1 %r
}

define i1 @has_next(ptr %p, i1 %done) {
  %before = getelementptr inbounds i8, ptr %p, i64 4
  %item = select i1 %done, ptr null, ptr %before
  %r = icmp ne ptr %item, null
  ret i1 %r
}

define i32 @both(i1 %a, i1 %b, i32 %x, i32 %y) {
  %known = select i1 %a, i32 %x, i32 %y
  %unknown = select i1 %a, i32 %y, i32 %x
  %c = select i1 %a, i1 %b, i1 false
  br i1 %c, label %yes, label %no
yes:
  ret i32 %known
no:
  ret i32 %unknown
}

define i32 @either(i1 %a, i1 %b, i32 %x, i32 %y) {
  %known = select i1 %a, i32 %x, i32 %y
  %unknown = select i1 %a, i32 %y, i32 %x
  %c = select i1 %b, i1 true, i1 %a
  br i1 %c, label %yes, label %no
yes:
  ret i32 %unknown
no:
  ret i32 %known
}
