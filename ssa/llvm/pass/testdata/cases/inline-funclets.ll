; alwaysinline under Windows: into a funclet, under an invoke to one, and of a body that has some.
; passes always-inline
; count 0 void @leaf() [
; count 0 invoke void @leaf
; count 0 call void @guarded
; count 0 invoke void @guarded
; count 1 invoke void @mayThrow(i32 3)
; count 1 call void @mayThrow(i32 1) [ "funclet"(token %cleanup) ]
; count 1 invoke void @mayThrow(i32 1) [ "funclet"(token %catch) ]
target triple = "x86_64-pc-windows-msvc"

declare i32 @__CxxFrameHandler3(...)
declare void @mayThrow(i32)

define available_externally void @leaf() alwaysinline {
  call void @mayThrow(i32 1)
  ret void
}

define void @caller() personality ptr @__CxxFrameHandler3 {
entry:
  invoke void @leaf() to label %done unwind label %dispatch
dispatch:
  %p = phi i32 [ 7, %entry ]
  %switch = catchswitch within none [label %handler] unwind label %last
handler:
  %catch = catchpad within %switch [ptr null, i32 64, ptr null]
  invoke void @leaf() [ "funclet"(token %catch) ] to label %caught unwind label %last
caught:
  catchret from %catch to label %done
last:
  %cleanup = cleanuppad within none []
  call void @leaf() [ "funclet"(token %cleanup) ]
  cleanupret from %cleanup unwind to caller
done:
  ret void
}

define void @guarded() alwaysinline personality ptr @__CxxFrameHandler3 {
  invoke void @mayThrow(i32 2) to label %done unwind label %pad
pad:
  %own = cleanuppad within none []
  call void @mayThrow(i32 3) [ "funclet"(token %own) ]
  cleanupret from %own unwind to caller
done:
  ret void
}

define void @plain() {
  call void @guarded()
  ret void
}

define void @nested() personality ptr @__CxxFrameHandler3 {
  invoke void @guarded() to label %done unwind label %pad
pad:
  %outer = cleanuppad within none []
  cleanupret from %outer unwind to caller
done:
  ret void
}
