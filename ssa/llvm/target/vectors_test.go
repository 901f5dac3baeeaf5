package target

import "testing"

func TestVectors(t *testing.T) {
	for _, c := range []struct {
		triple, cpu, features string
		want                  VectorUnit
	}{
		{"x86_64-pc-linux-gnu", "", "", SSE2},
		{"x86_64-pc-linux-gnu", "x86-64-v3", "", AVX2},
		{"x86_64-pc-linux-gnu", "x86-64", "+avx,+avx2,+sse2,-avx512f", AVX2},
		{"x86_64-pc-linux-gnu", "haswell", "+avx2,-avx", SSE42},
		{"x86_64-pc-linux-gnu", "", "-sse,+sse2", SSE2},
		{"x86_64-pc-linux-gnu", "", "+cx8,-avx,-sse,-sse2", NoVectors},
		{"x86_64-unknown-none", "", "+soft-float,+sse2", NoVectors},
		{"i386-pc-linux-gnu", "i686", "+x87", NoVectors},
		{"i686-pc-windows-msvc", "pentium4", "", SSE2},
		{"arm64-apple-macosx", "", "", NEON},
		{"aarch64-linux-gnu", "", "+v8a,-fp-armv8", NoVectors},
		{"wasm32-unknown-wasi", "", "", NoVectors},
		{"wasm32-unknown-wasi", "", "+simd128", SIMD128},
		{"riscv64-linux-gnu", "", "+v", NoVectors},
		{"", "", "+avx2", NoVectors},
	} {
		if got := Vectors(c.triple, c.cpu, c.features); got != c.want {
			t.Errorf("%v: got unit %d", c, got)
		}
	}
}
