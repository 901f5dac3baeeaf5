; passes globalopt,gvn
; count 0 %gone
; count 3 = load
@hidden = internal global i8 0
@lent = internal global i8 0

declare void @may_call_back()

define internal i8 @beside(ptr captures(none) %p) {
  store i8 1, ptr @hidden
  store i8 2, ptr @lent
  store i8 3, ptr %p
  %gone = load i8, ptr @hidden
  %a = load i8, ptr @lent
  call void @may_call_back()
  %b = load i8, ptr @hidden
  %x = add i8 %a, %gone
  %y = add i8 %x, %b
  ret i8 %y
}

define i8 @lends() {
  %x = call i8 @beside(ptr @lent)
  ret i8 %x
}

define i8 @chooses(i1 %which, ptr %p) {
  %q = select i1 %which, ptr @hidden, ptr %p
  store i8 1, ptr @hidden
  store i8 2, ptr %q
  %a = load i8, ptr @hidden
  ret i8 %a
}
