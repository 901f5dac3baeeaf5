@variable = global i32 0
@pointer = global ptr @taken

; %n is always 8, also where it is passed on, and around a cycle. %k varies.
define internal i32 @bucket(i32 %x, i32 noundef %n, i32 %k) {
  %big = icmp ugt i32 %x, 1000
  br i1 %big, label %again, label %done
again:
  %half = lshr i32 %x, 1
  %r = call i32 @bucket(i32 %half, i32 noundef %n, i32 %k)
  ret i32 %r
done:
  %y = call i32 @reduce(i32 %x, i32 %n, i32 %k, ptr @taken, i8 signext 1)
  ret i32 %y
}

define internal i32 @reduce(i32 %x, i32 %n, i32 %k, ptr %then, i8 noundef signext %unused) {
  %y = urem i32 %x, %n
  %z = call i32 %then(i32 %y)
  %r = add i32 %z, %k
  ret i32 %r
}

; These have calls that cannot be seen.
define internal i32 @taken(i32 %x) {
  ret i32 %x
}

define i32 @visible(i32 %x) {
  ret i32 %x
}

; It has promised to touch only what it is given, and to return its argument.
define internal i32 @promises(ptr %p, i32 returned %x) memory(argmem: write) {
  store i32 1, ptr %p
  ret i32 %x
}

define i32 @user(i32 %x) {
  %a = call i32 @bucket(i32 %x, i32 noundef 8, i32 1)
  %b = call i32 @bucket(i32 %a, i32 noundef 8, i32 2)
  %c = call i32 @taken(i32 3)
  %d = call i32 @visible(i32 4)
  %e = call i32 @promises(ptr @variable, i32 5)
  ret i32 %b
}
