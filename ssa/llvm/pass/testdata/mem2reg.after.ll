declare void @escape(ptr)
declare void @llvm.lifetime.start.p0(i64, ptr)

; A loop needs a phi for %sum, and none for %t, which is dead at the header.
define i32 @loop(i32 %n) {
entry:
  br label %head

head:
  %0 = phi i32 [ 0, %entry ], [ %new, %head ]
  %new = add i32 %0, 3
  %more = icmp slt i32 %new, %n
  br i1 %more, label %head, label %exit

exit:
  ret i32 %new
}

; %x is promotable only once %p, which holds its address, has gone.
define i32 @indirect() {
  ret i32 7
}

; None of these may go.
define i8 @kept() {
  %escapes = alloca i32
  %volatile = alloca i32
  %atomic = alloca i32
  %punned = alloca i32
  %array = alloca i32, i32 4
  call void @escape(ptr %escapes)
  store volatile i32 1, ptr %volatile
  store atomic i32 1, ptr %atomic seq_cst, align 4
  store i32 1, ptr %array
  store i32 1, ptr %punned
  %low = load i8, ptr %punned
  ret i8 %low
}

; Parallel edges need an entry each. %a may be poison, so it cannot stand for
; undef; 5 can.
define i32 @uninitialised(i32 %a) {
entry:
  switch i32 %a, label %set [
    i32 0, label %join
    i32 1, label %join
  ]

set:
  br label %join

join:
  %0 = phi i32 [ undef, %entry ], [ undef, %entry ], [ %a, %set ]
  %result = add i32 %0, 5
  ret i32 %result
}

; Dead code may store a value before loading it.
define i32 @dead_self_loop() {
entry:
  br label %exit

dead:
  br i1 true, label %dead, label %exit

exit:
  ret i32 1
}

define i32 @untouched() noinline optnone {
  %x = alloca i32
  store i32 1, ptr %x
  %result = load i32, ptr %x
  ret i32 %result
}

define i32 @debug(i1 %c) !dbg !3 {
entry:
    #dbg_value(i32 1, !5, !DIExpression(), !7)
  br i1 %c, label %then, label %join

then:
    #dbg_value(i32 2, !5, !DIExpression(), !7)
  br label %join

join:
  %0 = phi i32 [ 1, %entry ], [ 2, %then ]
    #dbg_value(i32 %0, !5, !DIExpression(), !7)
  ret i32 %0
}

!llvm.module.flags = !{!0}
!llvm.dbg.cu = !{!1}
!0 = !{i32 2, !"Debug Info Version", i32 3}
!1 = distinct !DICompileUnit(language: DW_LANG_C11, file: !2, emissionKind: FullDebug)
!2 = !DIFile(filename: "debug.c", directory: "")
!3 = distinct !DISubprogram(name: "debug", file: !2, type: !4, spFlags: DISPFlagDefinition, unit: !1)
!4 = !DISubroutineType(types: !{})
!5 = !DILocalVariable(name: "x", scope: !3, type: !6)
!6 = !DIBasicType(name: "int", size: 32, encoding: DW_ATE_signed)
!7 = !DILocation(line: 1, scope: !3)

; A target's type may act as a token, which no phi can hold.
define void @target_type() {
  %slot = alloca target("dx.RawBuffer", i32, 1, 0)
  store target("dx.RawBuffer", i32, 1, 0) poison, ptr %slot
  ret void
}
