; The definitions whose names begin with the same word must share a part.
module asm "label: ret"
module asm ".symver first.versioned, v@V1"

$comdat.key = comdat any
$first.key = comdat any

@comdat.key = linkonce_odr global i8 0, comdat
@comdat.guard = linkonce_odr global i8 0, comdat($comdat.key)
@alias.target = internal global i8 0
@alias.name = alias i8, ptr @alias.target
@ifunc.name = ifunc void (), ptr @ifunc.resolver
@blocks.table = internal constant [1 x ptr] [ptr blockaddress(@blocks.function, %next)]
@section.z = internal global i8 1, section "set"
@section.a = internal global i8 2, section "set"
@distance.from = global i8 0
@distance.to = global i8 0
@distance.between = global i64 sub (i64 ptrtoint (ptr @distance.to to i64), i64 ptrtoint (ptr @distance.from to i64))
@associated.owner = global i8 0
@associated.note = global i8 0, !associated !0
@asm.counter = internal global i8 0
@first.key = linkonce_odr global i8 0, comdat
@used.one = internal global i8 0
@llvm.used = appending global [1 x ptr] [ptr @used.one], section "llvm.metadata"
@llvm.global_ctors = appending global [1 x { i32, ptr, ptr }] [{ i32, ptr, ptr } { i32 1, ptr @init, ptr @first.key }]

declare void @label()

define internal void @init() {
  ret void
}

define ptr @ifunc.resolver() {
  ret ptr @init
}

define void @blocks.function() {
  %to = load ptr, ptr @blocks.table
  indirectbr ptr %to, [label %next]
next:
  ret void
}

define void @asm.writer() {
  call void asm "incb asm.counter(%rip); .macro twice; .endm", ""()
  ret void
}

define void @asm.macro() {
  call void asm "twice", ""()
  ret void
}

define ptr @asm.reader() {
  ret ptr @asm.counter
}

define void @first.versioned() {
  ret void
}

define void @first.caller() {
  call void @label()
  ret void
}

define void @first.kernel() {
  ret void
}

!kernels = !{!1}
!0 = !{ptr @associated.owner}
!1 = !{ptr @first.kernel}
