; Every instruction that needs no exception handling, in the dialect of LLVM 22.
target datalayout = "e-p:64:64-p1:32:32"

%pair = type { i32, %inner }
%inner = type <{ i8, [2 x i16] }>
%0 = type { i64 }
$group = comdat any

@table = internal constant [2 x ptr] [ptr blockaddress(@jumps, %2), ptr blockaddress(@jumps, %"the end")], align 8
@"a \22b\22" = global [4 x i8] c"};{\00", comdat($group)
@other = alias i8, ptr @"a \22b\22"

declare i32 @printf(ptr, ...) nounwind
declare void @llvm.assume(i1)

define i128 @integers(i32 %a, i32, i128 %wide) {
  %2 = add nuw nsw i32 %a, %0
  %3 = sub i32 %2, -1
  %4 = mul i32 %3, u0xFF
  %5 = udiv exact i32 %4, 3
  %6 = sdiv i32 %5, %a
  %7 = urem i32 %6, 7
  %8 = srem i32 %7, 7
  %20 = shl i32 %8, 1
  %21 = lshr i32 %20, 1
  ashr i32 %21, 1
  %x = and i32 %22, 15 %y = or disjoint i32 %x, 16 /* } */ %z = xor
    i32 %y, ; the other operand follows
    undef
  %c = icmp samesign ult i32 %z, 9
  %s = select i1 %c, i32 %z, i32 poison
  %f = freeze i32 %s
  %t = trunc nuw i32 %f to i8
  %e = sext i8 %t to i16
  %w = zext nneg i16 %e to i128
  %r = add i128 %w, 170141183460469231731687303715884105727
  ret i128 %r
}

define double @floats(float %x, ptr %p) {
  %a = fadd fast float %x, 1.500000e+00
  %b = fsub nnan ninf float %a, 0x3FF0000000000000
  %c = fmul float %b, %b
  %d = fdiv float %c, -2.0
  %e = frem float %d, %x
  %f = fneg float %e
  %less = fcmp nsz olt float %f, %x
  %h = fptrunc float %f to half
  %u = fptoui half %h to i32
  %s = fptosi half %h to i32
  %uf = uitofp i32 %u to float
  %sf = sitofp i32 %s to float
  %bits = bitcast float %uf to <2 x i16>
  %i = ptrtoint ptr %p to i64
  %address = ptrtoaddr ptr %p to i64
  %q = inttoptr i64 %i to ptr
  %far = addrspacecast ptr %q to ptr addrspace(1)
  %r = fpext float %sf to double
  ret double %r
}

define %0 @aggregates(<4 x i32> %v, <vscale x 2 x i8> %n, %0 %0, %pair %p) {
  %e = extractelement <4 x i32> %v, i64 0
  %i = insertelement <4 x i32> splat (i32 1), i32 %e, i32 1
  %s = shufflevector <4 x i32> %i, <4 x i32> poison, <2 x i32> <i32 0, i32 poison>
  %m = icmp eq <vscale x 2 x i8> %n, zeroinitializer
  %h = extractvalue %pair %p, 1, 1, 0
  %2 = insertvalue %0 %0, i64 7, 0, !note !0
  ret %0 %2
}

define void @memory(ptr %list, i32 %n) {
  %p = alloca %pair, align 8
  %many = alloca i8, i32 %n, align 16, addrspace(1)
  %q = getelementptr inbounds nuw %pair, ptr %p, i64 0, i32 1, i32 1, i32 %n
  %lanes = getelementptr i8, ptr %p, <2 x i64> <i64 0, i64 1>
  %a = load volatile i16, ptr %q, align 2, !note !{!"inline"}
  store atomic i16 %a, ptr getelementptr (i8, ptr @other, i64 2) syncscope("agent") release, align 2
  fence seq_cst
  %x = cmpxchg weak ptr %p, i32 0, i32 %n acq_rel monotonic, align 4
  %old = atomicrmw volatile umax ptr %p, i32 1 acquire
  %next = va_arg ptr %list, i32
  %count = tail call noundef i32 (ptr, ...) @printf(ptr noundef align 1 @other, i32 signext %next) #0
  call void @llvm.assume(i1 true) [ "align"(ptr %p, i64 8), "cold"() ]
  call void asm sideeffect "nop ; }", "~{memory}"()
  ret void
}

define i32 @jumps(i32 %n, ptr %to) {
  switch i32 %n, label %1 [
    i32 0, label %2
    i32 1, label %2
  ], !prof !1

1:
  indirectbr ptr %to, [label %2, label %"the end"]

2:
  %3 = phi i32 [ 1, %0 ], [ 1, %0 ], [ %n, %1 ], [ %4, %2 ]
  %4 = add i32 %3, 1
  %5 = icmp eq i32 %4, 9
  br i1 %5, label %2, label %6

6:
  callbr void asm "", "!i"() to label %"the end" [label %never]

never:
  unreachable

"the end":
  ret i32 0
}

attributes #0 = { memory(read, argmem: readwrite) "key"="}" }

!0 = !{!"a ) b"}
!1 = !{!"branch_weights", i32 10, i32 20, i32 30}
