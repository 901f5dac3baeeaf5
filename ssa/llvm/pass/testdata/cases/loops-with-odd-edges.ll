; Edges that cannot be split, and values that exist on one edge only.
; passes loop-rotate,licm,simple-loop-unswitch,loop-deletion,loop-unroll-full,correlated-propagation
; count 2 indirectbr
; count 1 callbr
; count 3 invoke
; count 3 landingpad
@g = global i32 0

declare i32 @personality(...)
declare i1 @flag()
declare i32 @quiet() nounwind willreturn memory(none)

define void @entered_by_address(ptr %to, i1 %c) mustprogress {
entry:
  indirectbr ptr %to, [label %head, label %exit]
head:
  %i = phi i32 [ 0, %entry ], [ %next, %body ]
  br i1 %c, label %body, label %exit
body:
  %next = add i32 %i, 1
  %more = icmp ult i32 %next, 3
  br i1 %more, label %head, label %exit
exit:
  ret void
}

define void @left_by_address(ptr %to, i1 %c) {
entry:
  br i1 %c, label %head, label %exit
head:
  store i32 1, ptr @g
  br i1 %c, label %body, label %exit
body:
  indirectbr ptr %to, [label %head, label %exit]
exit:
  ret void
}

define void @closed_by_assembly(i1 %c) {
entry:
  br label %head
head:
  br i1 %c, label %body, label %exit
body:
  callbr void asm "", "!i"() to label %rest [label %head]
rest:
  br label %head
exit:
  ret void
}

define void @condition_comes_on_the_edge() personality ptr @personality {
entry:
  %c = invoke i1 @flag() to label %head unwind label %pad
head:
  %i = phi i32 [ 0, %entry ], [ %next, %latch ]
  br i1 %c, label %then, label %latch
then:
  store i32 %i, ptr @g
  br label %latch
latch:
  %next = add i32 %i, 1
  %more = icmp ult i32 %next, 3
  br i1 %more, label %head, label %exit
exit:
  ret void
pad:
  %caught = landingpad { ptr, i32 } cleanup
  ret void
}

define i32 @counter_comes_on_the_edge() personality ptr @personality {
entry:
  br label %head
head:
  %i = phi i32 [ 0, %entry ], [ %next, %body ], [ %i, %pad ]
  store i32 %i, ptr @g
  %more = icmp ult i32 %i, 3
  br i1 %more, label %body, label %exit
body:
  %next = invoke i32 @quiet() to label %head unwind label %pad
pad:
  %caught = landingpad { ptr, i32 } cleanup
  br label %head
exit:
  ret i32 %i
}

define void @left_through_a_pad() personality ptr @personality {
entry:
  br label %head
head:
  store i32 1, ptr @g
  %ignored = invoke i32 @quiet() to label %head unwind label %pad
pad:
  %caught = landingpad { ptr, i32 } cleanup
  ret void
}
