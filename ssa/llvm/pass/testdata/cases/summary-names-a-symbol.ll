; LLVM refuses a ThinLTO summary that names a symbol which is gone.
; passes globaldce
; count 1 @"in summary"
; count 0 @unnamed

@"in summary" = internal global i32 0
@unnamed = internal global i32 0

^0 = module: (path: "a.o", hash: (0, 0, 0, 0, 0))
^1 = gv: (name: "in summary")
^2 = gv: (guid: 42)
