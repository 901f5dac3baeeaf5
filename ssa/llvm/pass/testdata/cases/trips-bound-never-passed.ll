; A test that can never fail gives no trip count, though the counter may not wrap: the loop leaves by another way.
; passes loop-unroll-full
; unchanged
; exits 0
define i8 @up_to_the_last(i8 %wanted) noinline {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %body ]
  %more = icmp sle i8 %i, 127
  br i1 %more, label %body, label %out
body:
  %next = add nsw i8 %i, 1
  %differs = xor i8 %i, %wanted
  %found = icmp eq i8 %differs, 0
  br i1 %found, label %out, label %loop
out:
  ret i8 %i
}

define i8 @down_to_the_first(i8 %wanted) noinline {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %body ]
  %more = icmp sge i8 %i, -128
  br i1 %more, label %body, label %out
body:
  %next = add nsw i8 %i, -1
  %differs = xor i8 %i, %wanted
  %found = icmp eq i8 %differs, 0
  br i1 %found, label %out, label %loop
out:
  ret i8 %i
}

define i8 @by_two(i8 %wanted) noinline {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %next, %body ]
  %more = icmp ult i8 %i, 255
  br i1 %more, label %body, label %out
body:
  %next = add nuw i8 %i, 2
  %differs = xor i8 %i, %wanted
  %found = icmp eq i8 %differs, 0
  br i1 %found, label %out, label %loop
out:
  ret i8 %i
}

define i8 @away_from_it(i8 %wanted) noinline {
entry:
  br label %loop
loop:
  %i = phi i8 [ 250, %entry ], [ %next, %body ]
  %more = icmp ult i8 %i, 255
  br i1 %more, label %body, label %out
body:
  %next = sub nuw i8 %i, 200
  %differs = xor i8 %i, %wanted
  %found = icmp eq i8 %differs, 0
  br i1 %found, label %out, label %loop
out:
  ret i8 %i
}

define i32 @main() noinline optnone {
  %got0 = call i8 @up_to_the_last(i8 5)
  %error0 = xor i8 %got0, 5
  %got1 = call i8 @down_to_the_first(i8 -5)
  %error1 = xor i8 %got1, -5
  %got2 = call i8 @by_two(i8 6)
  %error2 = xor i8 %got2, 6
  %got3 = call i8 @away_from_it(i8 50)
  %error3 = xor i8 %got3, 50
  %first = or i8 %error0, %error1
  %second = or i8 %error2, %error3
  %all = or i8 %first, %second
  %r = zext i8 %all to i32
  ret i32 %r
}
