; Every kind of symbol, with what its header may say.
target triple = "x86_64-unknown-linux-gnu"

%node = type { ptr, %leaf, [2 x double] }
%leaf = type <{ i8, half }>
%hidden = type opaque
$shared = comdat largest
$alone = comdat any

@0 = private unnamed_addr constant [4 x i8] c"a@0\00", align 1
@1 = internal global ptr @0
@2 = internal global ptr @1
@list = dso_local global %node { ptr @list, %leaf <{ i8 -1, half 0xH3C00 }>, [2 x double] [double 0.1, double -0.0] }, section "data.x", !type !0, !type !1
@local = hidden thread_local(initialexec) addrspace(3) externally_initialized global x86_fp80 0xK3FFF8000000000000000
@outside = extern_weak global %hidden
@distance = weak_odr constant i32 trunc (i64 sub (i64 ptrtoint (ptr @2 to i64), i64 ptrtoint (ptr @list to i64)) to i32), comdat($shared)
@alone = linkonce_odr global <2 x i128> <i128 -1, i128 undef>, comdat #1
@second = protected alias i8, getelementptr inbounds (i8, ptr @list, i64 1)

declare !type !0 x86_64_sysvcc noundef signext i8 @take(ptr byval(%node) align 8, target("spirv.Image", float, 1, 0), ...) #0
declare void @llvm.experimental.noalias.scope.decl(metadata)

define internal ptr @resolve() unnamed_addr #0 section "text.x" comdat($shared) align 16 gc "shadow-stack" {
  call void @llvm.experimental.noalias.scope.decl(metadata !2)
  %p = load ptr, ptr @2, align 8, !alias.scope !2
  ret ptr %p
}

@chosen = ifunc void (), ptr @resolve

define i32 @forward(i32 %n, ...) {
  %r = musttail call i32 (i32, ...) @forward(i32 %n, ...)
  ret i32 %r
}

attributes #0 = { nounwind memory(read) alignstack=8 "frame-pointer"="all" }
attributes #1 = { "bss-section"="b" }

!names = !{!0, !1}
!0 = !{i64 0, !"first"}
!1 = !{i64 8, !"second"}
!2 = !{!3}
!3 = distinct !{!3, !4}
!4 = distinct !{!4}
