; The invoke ends the very pad that it unwinds to, which a resume splits. The phis swap on each retry.
; passes always-inline
; count 0 invoke i32 @callee
; count 1 resume
; count 2 catch ptr null
declare i32 @personality(...)
declare void @mayThrow(i32)

define i32 @callee(i32 %x) alwaysinline personality ptr @personality {
  call void @mayThrow(i32 0)
  invoke void @mayThrow(i32 %x) to label %done unwind label %pad
done:
  ret i32 %x
pad:
  %e = landingpad { ptr, i32 } filter [0 x ptr] zeroinitializer
  resume { ptr, i32 } %e
}

define i32 @retry() personality ptr @personality {
entry:
  invoke void @mayThrow(i32 1) to label %done unwind label %pad
pad:
  %a = phi i32 [ 1, %entry ], [ %b, %pad ]
  %b = phi i32 [ 2, %entry ], [ %a, %pad ]
  %e = landingpad { ptr, i32 } catch ptr null
  %r = invoke i32 @callee(i32 %a) to label %done unwind label %pad
done:
  %result = phi i32 [ 0, %entry ], [ %r, %pad ]
  ret i32 %result
}
