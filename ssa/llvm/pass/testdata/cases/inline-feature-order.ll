; In target-features the last entry wins, so main lacks avx2.
; passes inline
; unchanged
; count 1 call void @fast
; exits 0
target triple = "x86_64-unknown-linux-gnu"
define internal void @fast(ptr %p) "target-features"="+avx2,-avx2,+avx2" {
  %v = load <32 x i8>, ptr %p
  %s = call <32 x i8> @llvm.x86.avx2.pshuf.b(<32 x i8> %v, <32 x i8> %v)
  store <32 x i8> %s, ptr %p
  ret void
}
@data = global <32 x i8> zeroinitializer
define i32 @main(i32 %argc) "target-features"="+avx2,-avx2" {
  %has = icmp eq i32 %argc, 9
  br i1 %has, label %yes, label %no
yes:
  call void @fast(ptr @data)
  br label %no
no:
  ret i32 0
}
