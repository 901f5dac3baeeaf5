declare void @escape(ptr)
declare void @llvm.lifetime.start.p0(i64, ptr)

; A loop needs a phi for %sum, and none for %t, which is dead at the header.
define i32 @loop(i32 %n) {
entry:
  %sum = alloca i32
  %t = alloca i32
  call void @llvm.lifetime.start.p0(i64 4, ptr %t)
  store i32 0, ptr %sum
  br label %head
head:
  %old = load i32, ptr %sum
  store i32 %old, ptr %t
  %copy = load i32, ptr %t
  %new = add i32 %copy, 3
  store i32 %new, ptr %sum
  %more = icmp slt i32 %new, %n
  br i1 %more, label %head, label %exit
exit:
  %result = load i32, ptr %sum
  ret i32 %result
}

; %x is promotable only once %p, which holds its address, has gone.
define i32 @indirect() {
  %x = alloca i32
  %p = alloca ptr
  store ptr %x, ptr %p
  %address = load ptr, ptr %p
  store i32 7, ptr %address
  %result = load i32, ptr %x
  ret i32 %result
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
  %x = alloca i32
  %y = alloca i32
  switch i32 %a, label %set [ i32 0, label %join
                              i32 1, label %join ]
set:
  store i32 %a, ptr %x
  store i32 5, ptr %y
  br label %join
join:
  %vx = load i32, ptr %x
  %vy = load i32, ptr %y
  %result = add i32 %vx, %vy
  ret i32 %result
}

; Dead code may store a value before loading it.
define i32 @dead_self_loop() {
entry:
  %x = alloca i32
  store i32 1, ptr %x
  br label %exit
dead:
  store i32 %v, ptr %x
  %v = load i32, ptr %x
  br i1 true, label %dead, label %exit
exit:
  %result = load i32, ptr %x
  ret i32 %result
}

define i32 @untouched() noinline optnone {
  %x = alloca i32
  store i32 1, ptr %x
  %result = load i32, ptr %x
  ret i32 %result
}

define i32 @debug(i1 %c) !dbg !3 {
entry:
  %x = alloca i32
    #dbg_declare(ptr %x, !5, !DIExpression(), !7)
  store i32 1, ptr %x
  br i1 %c, label %then, label %join
then:
  store i32 2, ptr %x
  br label %join
join:
  %result = load i32, ptr %x
  ret i32 %result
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
