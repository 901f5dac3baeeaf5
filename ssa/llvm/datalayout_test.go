package llvm_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
	"github.com/idom-go/idom/ssa/llvm"
)

var targetLayouts = map[string]string{
	"default": "",
	"x86-64":  "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128",
	"i686":    "e-m:e-p:32:32-p270:32:32-p271:32:32-p272:64:64-i128:128-f64:32:64-f80:32-n8:16:32-S128",
	"aarch64": "e-m:e-p270:32:32-p271:32:32-p272:64:64-i8:8:32-i16:16:32-i64:64-i128:128-n32:64-S128-Fn32",
	"wasm32":  "e-m:e-p:32:32-p10:8:8-p20:8:8-i64:64-i128:128-n32:64-S128-ni:1:10:20",
	"s390x":   "E-m:e-i1:8:16-i8:8:16-i64:64-f128:64-v128:64-a:8:16-n32:64",
	"odd":     "E-p:48:64:64:32-i24:64-v96:32-a:64",
}

var floatTypeNames = []string{"half", "bfloat", "float", "double", "x86_fp80", "fp128", "ppc_fp128"}

func randomSizedType(r *rand.Rand, m *llvm.Module, depth int) *llvm.Type {
	switch r.IntN(4 + min(4, 4*depth)) {
	case 0:
		return llvm.IntType(1 << r.IntN(8))
	case 1:
		return llvm.IntType(1 + r.IntN(200))
	case 2:
		return llvm.PrimitiveType(floatTypeNames[r.IntN(len(floatTypeNames))])
	case 3:
		return m.PointerType(llvm.IntType(8), []int{0, 0, 10, 270}[r.IntN(4)])
	case 4:
		return m.VectorType(randomSizedType(r, m, 0), 1+r.IntN(9))
	case 5:
		return m.ArrayType(randomSizedType(r, m, depth-1), r.IntN(5))
	}
	fields := make([]*llvm.Type, r.IntN(5))
	for i := range fields {
		fields[i] = randomSizedType(r, m, depth-1)
	}
	if r.IntN(4) == 0 {
		return m.PackedStructType(fields...)
	}
	return m.StructType(fields...)
}

// LLVM folds each address that is computed from null, and so tells the offset.
func TestLayoutEqualsLLVMs(t *testing.T) {
	for target, text := range targetLayouts {
		m, r := llvm.NewModule(target), rand.New(rand.NewPCG(12, 1))
		if err := m.SetLayout(text); err != nil {
			t.Fatal(err)
		}
		var addresses, want []string
		ask := func(ours uint64, format string, args ...any) {
			addresses, want = append(addresses, fmt.Sprintf(format, args...)), append(want, fmt.Sprint(ours))
		}
		for range testenv.Sample(200, 3000) {
			typ, d := randomSizedType(r, m, 3), m.Layout()
			ask(d.Size(typ), "%s, ptr null, i32 1", typ)
			ask(d.Align(typ), "{i8, %s}, ptr null, i32 0, i32 1", typ)
			for i := range typ.Fields() {
				ask(d.Offset(typ, i), "%s, ptr null, i32 0, i32 %d", typ, i)
			}
		}
		var src strings.Builder
		fmt.Fprintf(&src, "target datalayout = %q\n", text)
		for i, address := range addresses {
			fmt.Fprintf(&src, "define i32 @f%d() { ret i32 ptrtoint (ptr getelementptr (%s) to i32) }\n", i, address)
		}
		out, _ := runLLVM(t, src.String(), "opt-22", "-S", "-passes=instcombine")
		got := regexp.MustCompile(`ret i32 (\d+)`).FindAllStringSubmatch(out, -1)
		if len(got) != len(want) {
			t.Fatalf("%s: LLVM folded %d of %d addresses: %.500s", target, len(got), len(want), out)
		}
		for i, address := range addresses {
			if got[i][1] != want[i] {
				t.Errorf("%s: getelementptr (%s) is %s, but LLVM says %s", target, address, want[i], got[i][1])
			}
		}
	}
}

const (
	validLayouts = `e E m:e m:a s s0:64 S128 Fi8 Fn32 P1 A5 G1 n8 n8:16 ni:1:2 a:0 a0:0:64 a:8:16 a:0:8 i1:8 i8:8:32 i7:16 f80:128 v96:32
		p:32:32 p1:64:64:128:32 p0:7:8 pu1:64:64 pe1:64:64 pue1:64:64 p1(x):64:64 p(x):64:64 i16777215:32768`
	malformedLayouts = `- e- e--E x ee e:1 m m: m:z m:ee S S0 S7 S24 S65536 S8:8 F F8 Fi Fi0 Fx8 Fi8:8 P P1:2 P16777216 A-1 n n0 n8: n8:0 ni ni: ni:0 ni1
		a a: a:4 a:0:0 a1:8 a:16:8 a:8:8:8 i i8 i:8 i0:8 i8:16 i32:0 i32:24 i32:64:32 i32:32:32:32 i32:65536 i+8:8 i16777216:8 f32 v0:8
		p p: p:64 p:0:8 p:64:0 p:64:24 p:64:64:32 p:64:64:64:0 p:32:32:32:64 p:8:8:8:8:8 px:64:64 p16777216:8:8 pu:64:64 pe0:64:64
		p1():8:8 p1(A):8:8 p1(x:8:8 p1(x)2:8:8 p1:8(x):8 p1(x):8:8-p2(x):8:8`
)

func TestMalformedLayouts(t *testing.T) {
	for list, valid := range map[string]bool{validLayouts: true, malformedLayouts: false} {
		for text := range strings.FieldsSeq(list) {
			if err := llvm.NewModule("").SetLayout(text); (err == nil) != valid {
				t.Errorf("SetLayout(%q) = %v", text, err)
			}
			t.Run(text, func(t *testing.T) {
				testenv.Long(t)
				if out, accepted := runLLVM(t, fmt.Sprintf("target datalayout = %q", text), "llvm-as-22", "-disable-output"); accepted != valid {
					t.Errorf("LLVM disagrees: %s", out)
				}
			})
		}
	}
}
