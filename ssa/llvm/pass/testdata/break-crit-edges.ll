declare void @effect()
declare i32 @personality(...)

; Each of the parallel edges gets its own block, and its own entry in the phi.
define i32 @parallel(i32 %a) {
entry:
  switch i32 %a, label %other [ i32 1, label %join
                                i32 2, label %join ]
other:
  br label %join
join:
  %x = phi i32 [ 1, %entry ], [ 1, %entry ], [ 0, %other ]
  ret i32 %x
}

; Only the normal edge of the second invoke can be split.
define void @unsplittable(ptr %p) personality ptr @personality {
entry:
  indirectbr ptr %p, [label %first, label %exit]
first:
  invoke void @effect() to label %second unwind label %pad
second:
  invoke void @effect() to label %exit unwind label %pad
pad:
  %caught = landingpad { ptr, i32 } cleanup
  ret void
exit:
  ret void
}
