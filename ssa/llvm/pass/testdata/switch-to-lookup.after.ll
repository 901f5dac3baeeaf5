target datalayout = "e-m:e-i64:64-n8:16:32:64-S128"

; The hole takes the default's value, and the second phi needs no table.
define i32 @holes(i8 %k) {
entry:
  %0 = sub i8 %k, -1
  %1 = icmp ule i8 %0, 3
  br i1 %1, label %2, label %join

2:
  %3 = zext i8 %0 to i64
  %4 = getelementptr inbounds [4 x i32], ptr @switch.table.0.holes, i64 0, i64 %3
  %5 = load i32, ptr %4, align 4
  br label %join

join:
  %x = phi i32 [ %5, %2 ], [ 5, %entry ]
  %same = phi i8 [ %k, %2 ], [ %k, %entry ]
  %wide = zext i8 %same to i32
  %r = add i32 %x, %wide
  ret i32 %r
}

; The default gives a number too, so it gets the last row, and no branch is left.
define double @masked(i32 %n) {
entry:
  %k = and i32 %n, 7
  %0 = sub i32 %k, 1
  %1 = icmp ule i32 %0, 3
  %2 = select i1 %1, i32 %0, i32 3
  br label %3

3:
  %4 = zext i32 %2 to i64
  %5 = getelementptr inbounds [4 x double], ptr @switch.table.0.masked, i64 0, i64 %4
  %6 = load double, ptr %5, align 8
  br label %join

join:
  %x = phi double [ %6, %3 ]
  ret double %x
}

define i8 @linear(i32 %k) {
entry:
  %0 = sub i32 %k, 5
  %1 = icmp ule i32 %0, 2
  br i1 %1, label %2, label %other

2:
  %3 = trunc i32 %0 to i8
  %4 = mul i8 %3, 100
  %5 = add i8 %4, 100
  br label %join

other:
  ret i8 0

join:
  %x = phi i8 [ %5, %2 ]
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
  br label %second

second:
  br label %third

third:
  br label %fourth

fourth:
  %0 = freeze i8 %c
  switch i8 %0, label %fifth [
    i8 32, label %join
    i8 9, label %join
    i8 10, label %away
    i8 44, label %join
  ]

fifth:
  %t5 = icmp eq i8 %c, 1
  br i1 %t5, label %join, label %away

away:
  ret i32 0

join:
  %x = phi i32 [ %n, %fourth ], [ %n, %fourth ], [ 3, %fifth ], [ %n, %fourth ]
  ret i32 %x
}

@switch.table.0.holes = private unnamed_addr constant [4 x i32] [i32 12, i32 7, i32 5, i32 31]

@switch.table.0.masked = private unnamed_addr constant [4 x double] [double 5.000000e-01, double -0.000000e+00, double 3.000000e+00, double 0.000000e+00]
