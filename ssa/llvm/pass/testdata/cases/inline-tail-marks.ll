; A copied call gets the weaker of its own mark and that of the inlined call. A guaranteed one stays before a ret.
; passes always-inline
; count 1 musttail call i32 @must(i32 1)
; count 1 = tail call i32 @must(i32 2)
; count 1 = call i32 @must(i32 3)
; count 1 = call i32 @must(i32 4)
; count 1 notail call void @never(i32 5)
; count 0 phi
declare i32 @must(i32)
declare void @never(i32)
declare tailcc i32 @guaranteed(i32)

define i32 @passesOn(i32 %x) alwaysinline {
  %r = musttail call i32 @must(i32 %x)
  ret i32 %r
}

define i32 @byMustTail(i32 %x) {
  %r = musttail call i32 @passesOn(i32 1)
  ret i32 %r
}

define i32 @byTail() {
  %r = tail call i32 @passesOn(i32 2)
  ret i32 %r
}

define i32 @byCall() {
  %r = call i32 @passesOn(i32 3)
  %s = notail call i32 @passesOn(i32 4)
  ret i32 %r
}

define void @refuses(i32 %x) alwaysinline {
  notail call void @never(i32 %x)
  ret void
}

define void @keepsRefusal() {
  tail call void @refuses(i32 5)
  ret void
}

define tailcc i32 @branches(i32 %x) alwaysinline {
  %done = icmp eq i32 %x, 0
  br i1 %done, label %out, label %more
more:
  %r = tail call tailcc i32 @guaranteed(i32 %x)
  ret i32 %r
out:
  ret i32 0
}

define tailcc i32 @returnsEachWay(i32 %x) {
  %r = tail call tailcc i32 @branches(i32 %x)
  ret i32 %r
}

define tailcc void @returnsNothing(i32 %x) {
  %r = tail call tailcc i32 @branches(i32 %x)
  ret void
}
