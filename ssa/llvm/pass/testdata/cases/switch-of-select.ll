; A switch on one of two constants is a branch, and a phi that steers a switch is threaded and not made a select.
; passes simplifycfg,jump-threading,simplifycfg
; count 1 switch i32
; count 1 select
declare void @one()
declare void @two()
declare void @three()

define void @constants(i1 %c) {
  %k = select i1 %c, i32 7, i32 0
  switch i32 %k, label %d [ i32 0, label %a
                            i32 7, label %b ]
a:
  call void @one()
  ret void
b:
  call void @two()
  ret void
d:
  call void @three()
  ret void
}

define i32 @both_take_the_default(i1 %c) {
entry:
  %k = zext i1 %c to i32
  switch i32 %k, label %join [ i32 2, label %a
                               i32 3, label %b ]
a:
  call void @one()
  br label %join
b:
  call void @two()
  br label %join
join:
  %r = phi i32 [ 1, %a ], [ 2, %b ], [ %k, %entry ]
  ret i32 %r
}

define void @cleanup(i1 %c, i1 %d) {
entry:
  br i1 %c, label %cleanup, label %second
second:
  br i1 %d, label %third, label %cleanup
third:
  br label %cleanup
cleanup:
  %k = phi i32 [ 1, %entry ], [ 0, %second ], [ 7, %third ]
  switch i32 %k, label %out [ i32 0, label %a
                              i32 7, label %b ]
a:
  call void @one()
  ret void
b:
  call void @two()
  ret void
out:
  ret void
}

define void @variable_stays(i1 %c, i32 %n) {
  %k = select i1 %c, i32 7, i32 %n
  switch i32 %k, label %d [ i32 0, label %a
                            i32 7, label %b ]
a:
  call void @one()
  ret void
b:
  call void @two()
  ret void
d:
  ret void
}
