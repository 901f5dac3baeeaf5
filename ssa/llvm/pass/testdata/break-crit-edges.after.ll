declare void @effect()
declare i32 @personality(...)

; Each of the parallel edges gets its own block, and its own entry in the phi.
define i32 @parallel(i32 %a) {
entry:
  switch i32 %a, label %other [
    i32 1, label %1
    i32 2, label %0
  ]

0:
  br label %join

1:
  br label %join

other:
  br label %join

join:
  %x = phi i32 [ 1, %1 ], [ 1, %0 ], [ 0, %other ]
  ret i32 %x
}

; Only the normal edge of the second invoke can be split.
define void @unsplittable(ptr %p) personality ptr @personality {
entry:
  indirectbr ptr %p, [label %first, label %exit]

first:
  invoke void @effect() to label %second unwind label %pad

second:
  invoke void @effect() to label %0 unwind label %pad

0:
  br label %exit

pad:
  %caught = landingpad { ptr, i32 } cleanup
  ret void

exit:
  ret void
}
