; A ThinLTO summary keeps nothing alive. It goes with the first symbol, as LLVM refuses one that names what is gone.
; passes globaldce
; cannot run
; count 0 in summary
; count 0 ^
; count 0 @unnamed

@"in summary" = internal global i32 0
@unnamed = internal global i32 0

^0 = module: (path: "a.o", hash: (0, 0, 0, 0, 0))
^1 = gv: (name: "in summary")
^2 = gv: (guid: 42)
