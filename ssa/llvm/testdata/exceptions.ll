; Exception handling of both kinds.
declare i32 @work()
declare i32 @__gxx_personality_v0(...)
declare i32 @__CxxFrameHandler3(...)
@info = external constant ptr

define i32 @landing() personality ptr @__gxx_personality_v0 {
  %1 = invoke i32 @work() to label %2 unwind label %4
2:
  %3 = phi i32 [ %1, %0 ]
  ret i32 %3
4:
  %5 = landingpad { ptr, i32 }
          cleanup
          catch ptr @info
          filter [1 x ptr] [ptr @info]
  resume { ptr, i32 } %5
}

define void @funclets() personality ptr @__CxxFrameHandler3 {
entry:
  invoke i32 @work() to label %done unwind label %dispatch
dispatch:
  %1 = catchswitch within none [label %handler] unwind label %tidy
handler:
  %2 = catchpad within %1 [ptr @info, i32 0, ptr null]
  %3 = call i32 @work() [ "funclet"(token %2) ]
  catchret from %2 to label %done
tidy:
  %4 = cleanuppad within none []
  cleanupret from %4 unwind to caller
done:
  ret void
}
