target datalayout = "e-m:e-i64:64-n8:16:32:64-S128"

; The hole takes the default's value, and the second phi needs no table.
define i32 @holes(i8 %k) {
entry:
  switch i8 %k, label %join [ i8 -1, label %a
                              i8 0, label %b
                              i8 2, label %c ]
a:
  br label %join
b:
  br label %join
c:
  br label %join
join:
  %x = phi i32 [ 12, %a ], [ 7, %b ], [ 31, %c ], [ 5, %entry ]
  %same = phi i8 [ %k, %a ], [ %k, %b ], [ %k, %c ], [ %k, %entry ]
  %wide = zext i8 %same to i32
  %r = add i32 %x, %wide
  ret i32 %r
}

; The default gives a number too, so it gets the last row, and no branch is left.
define double @masked(i32 %n) {
entry:
  %k = and i32 %n, 7
  switch i32 %k, label %join [ i32 1, label %a
                               i32 2, label %b
                               i32 3, label %c ]
a:
  br label %join
b:
  br label %join
c:
  br label %join
join:
  %x = phi double [ 0.5, %a ], [ -0.0, %b ], [ 3.0, %c ], [ 0.0, %entry ]
  ret double %x
}

define i8 @linear(i32 %k) {
entry:
  switch i32 %k, label %other [ i32 5, label %a
                                i32 6, label %b
                                i32 7, label %join ]
a:
  br label %join
b:
  br label %join
other:
  ret i8 0
join:
  %x = phi i8 [ 100, %a ], [ 200, %b ], [ 44, %entry ]
  ret i8 %x
}

; These stay: a hole that leads elsewhere, a value that is no constant, and cases far apart.
define i8 @hole_leads_away(i32 %k) {
entry:
  switch i32 %k, label %other [ i32 0, label %a
                                i32 1, label %b
                                i32 3, label %join ]
a:
  br label %join
b:
  br label %join
other:
  ret i8 0
join:
  %x = phi i8 [ 1, %a ], [ 9, %b ], [ 4, %entry ]
  ret i8 %x
}

define i32 @variable(i32 %k, i32 %n) {
entry:
  switch i32 %k, label %join [ i32 0, label %a
                               i32 1, label %b
                               i32 2, label %join ]
a:
  br label %join
b:
  br label %join
join:
  %x = phi i32 [ 1, %a ], [ %n, %b ], [ 4, %entry ], [ 4, %entry ]
  ret i32 %x
}

define i32 @sparse(i64 %k) {
entry:
  switch i64 %k, label %join [ i64 -9223372036854775808, label %a
                               i64 1, label %b
                               i64 9223372036854775807, label %join ]
a:
  br label %join
b:
  br label %join
join:
  %x = phi i32 [ 1, %a ], [ 9, %b ], [ 4, %entry ], [ 4, %entry ]
  ret i32 %x
}

; A chain of tests becomes a switch, up to the one that gives the phi another value.
define i32 @chain(i8 %c, i32 %n) {
first:
  %t1 = icmp eq i8 %c, 32
  br i1 %t1, label %join, label %second
second:
  %t2 = icmp ne i8 %c, 9
  br i1 %t2, label %third, label %join
third:
  %t3 = icmp eq i8 %c, 10
  br i1 %t3, label %away, label %fourth
fourth:
  %t4 = icmp eq i8 %c, 44
  br i1 %t4, label %join, label %fifth
fifth:
  %t5 = icmp eq i8 %c, 1
  br i1 %t5, label %join, label %away
away:
  ret i32 0
join:
  %x = phi i32 [ %n, %first ], [ %n, %second ], [ %n, %fourth ], [ 3, %fifth ]
  ret i32 %x
}
