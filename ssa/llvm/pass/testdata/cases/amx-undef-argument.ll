; No call may take a constant of type x86_amx, so the phi must not be folded.
; passes simplifycfg
; unchanged
; cannot run
; warning
declare x86_amx @llvm.x86.tilezero.internal(i16, i16)
declare void @llvm.x86.tilestored64.internal(i16, i16, ptr, i64, x86_amx)

define void @f(ptr %p) {
entry:
  br i1 true, label %join, label %make
make:
  %t = call x86_amx @llvm.x86.tilezero.internal(i16 8, i16 8)
  br label %join
join:
  %z = phi x86_amx [ undef, %entry ], [ %t, %make ]
  call void @llvm.x86.tilestored64.internal(i16 8, i16 8, ptr %p, i64 64, x86_amx %z)
  ret void
}
