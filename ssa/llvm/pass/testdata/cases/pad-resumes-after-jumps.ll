; A pad that only resumes is seen through a block that only jumps, as it would be if that held a debug record.
; passes simplifycfg
; count 0 invoke void
declare void @g()
declare i32 @personality(...)

define void @f() personality ptr @personality {
entry:
  invoke void @g() to label %next unwind label %first
next:
  invoke void @g() to label %done unwind label %second
done:
  ret void
first:
  %a = landingpad { ptr, i32 } cleanup
  br label %join
second:
  %b = landingpad { ptr, i32 } cleanup
  br label %join
join:
  %e = phi { ptr, i32 } [ %a, %first ], [ %b, %second ]
  br label %out
out:
  resume { ptr, i32 } %e
}
