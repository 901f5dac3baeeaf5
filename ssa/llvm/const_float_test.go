package llvm_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
	"github.com/idom-go/idom/ssa/llvm"
)

// edgeDoubles has the limits of each narrower type, ties, and their neighbours.
func edgeDoubles(r *rand.Rand) (xs []float64) {
	edges := []float64{0, 1, 0.1, 1e6, 1234567, 65504, 65520, math.MaxFloat32, 0x1.ffffffp127, 0x1.ffp127, math.MaxFloat64, math.Inf(1)}
	for _, exponent := range []int{-1074, -1022, -150, -149, -134, -133, -126, -25, -24, -14} {
		edges = append(edges, math.Ldexp(1, exponent), math.Ldexp(1.5, exponent))
	}
	for _, fraction := range []int{7, 10, 23} {
		edges = append(edges, 1+math.Ldexp(0.5, -fraction), 1+math.Ldexp(1.5, -fraction), 2-math.Ldexp(0.5, -fraction))
	}
	for range testenv.Sample(20, 1000) {
		edges = append(edges, math.Ldexp(r.Float64(), r.IntN(300)-150))
	}
	for _, x := range edges {
		xs = append(xs, x, -x, math.Nextafter(x, 0), math.Nextafter(x, math.Inf(1)))
	}
	return append(xs, math.Float64frombits(0x7FF8<<48), math.Float64frombits(0xFFF8<<48))
}

// foldedByLLVM returns the constants that LLVM makes of instructions of type typ.
func foldedByLLVM(t *testing.T, typ *llvm.Type, instrs []string) (texts []string) {
	var src strings.Builder
	for i, instr := range instrs {
		fmt.Fprintf(&src, "define %s @f%d() { %%x = %s ret %[1]s %%x }\n", typ, i, instr)
	}
	out, _ := runLLVM(t, src.String(), "opt-22", "-S", "-passes=instsimplify")
	for _, match := range regexp.MustCompile(`ret \w+ ([^%\s]+)`).FindAllStringSubmatch(out, -1) {
		texts = append(texts, match[1])
	}
	if len(texts) != len(instrs) {
		t.Fatalf("LLVM folded %d of %d instructions: %.500s", len(texts), len(instrs), out)
	}
	return texts
}

// parseConstant returns a constant, and what the verifier says of it.
func parseConstant(t *testing.T, typ *llvm.Type, text string) (*llvm.Value, error) {
	m, err := llvm.Open("in.ll", fmt.Appendf(nil, "@g = global %s %s", typ, text))
	if err != nil {
		t.Fatal(err)
	}
	return m.Lookup("g").Initializer(), m.Verify()
}

func TestFloatRoundsAsLLVMDoes(t *testing.T) {
	xs := edgeDoubles(rand.New(rand.NewPCG(12, 2)))
	for _, name := range floatTypeNames {
		typ := llvm.PrimitiveType(name)
		cast := map[int]string{16: "fptrunc", 32: "fptrunc", 64: "bitcast", 80: "fpext", 128: "fpext"}[typ.Bits()]
		var instrs []string
		for _, x := range xs {
			instrs = append(instrs, fmt.Sprintf("%s double 0x%016X to %s", cast, math.Float64bits(x), typ))
		}
		for i, text := range foldedByLLVM(t, typ, instrs) {
			theirs, err := parseConstant(t, typ, text)
			ours := typ.Float(xs[i])
			if err != nil || ours.FloatBits().Cmp(theirs.FloatBits()) != 0 {
				t.Errorf("%s.Float(%x) = %s, but LLVM says %s (%v)", typ, xs[i], ours, text, err)
			}
			want := map[string]float64{"float": float64(float32(xs[i])), "double": xs[i]}[name]
			if got, ok := theirs.Float64(); ok != (name == "float" || name == "double") || math.Float64bits(got) != math.Float64bits(want) {
				t.Errorf("Float64 of %s %s = %x, %v", typ, text, got, ok)
			}
		}
	}
}

// edgeBits has each run of ones, which makes infinities, both kinds of NaN and subnormals, and random bits.
func edgeBits(r *rand.Rand, width int) (patterns []*big.Int) {
	for length := range width + 1 {
		low, random := new(big.Int), new(big.Int)
		for i := range length {
			low.SetBit(low, i, 1)
		}
		for i := range width {
			random.SetBit(random, i, r.UintN(2))
		}
		high := new(big.Int).Lsh(low, uint(width-length))
		patterns = append(patterns, low, high, new(big.Int).SetBit(high, 0, 1), random)
	}
	return patterns
}

func TestFloatBitsEqualLLVMs(t *testing.T) {
	for _, name := range floatTypeNames {
		typ := llvm.PrimitiveType(name)
		asInt := llvm.IntType(typ.Bits())
		var patterns []*big.Int
		var instrs []string
		for _, bits := range edgeBits(rand.New(rand.NewPCG(12, 3)), typ.Bits()) {
			if name == "x86_fp80" { // LLVM normalizes a number whose leading bit is wrong
				bits.SetBit(bits, 63, uint(min(1, new(big.Int).Rsh(bits, 64).Uint64()&0x7FFF)))
			}
			c := typ.FloatFromBits(bits)
			if got := c.FloatBits(); got.Cmp(bits) != 0 {
				t.Errorf("%s: the bits %X come back as %X", typ, bits, got)
			}
			patterns, instrs = append(patterns, bits), append(instrs, fmt.Sprintf("bitcast %s %s to %s", typ, c, asInt))
		}
		if name == "ppc_fp128" { // LLVM does not fold its bitcasts, which depend on the byte order
			continue
		}
		for i, text := range foldedByLLVM(t, asInt, instrs) {
			if want := asInt.BigInt(patterns[i]).String(); text != want {
				t.Errorf("LLVM folds %s to %s, not %s", instrs[i], text, want)
			}
		}
	}
}

// The bits are LLVM 22's. Those that are "" stand for a literal that it refuses.
var floatLiterals = []struct{ typ, text, bits string }{
	{"half", "1.0", "3C00"}, {"half", "65504.0", "7BFF"}, {"half", "65536.0", ""}, {"half", "0.1", ""},
	{"half", "0x3E70000000000000", "1"}, {"half", "0x3E60000000000000", ""},
	{"half", "0x7FF8000000000000", "7E00"}, {"half", "0x7FF8000000000001", ""}, {"bfloat", "0xFFF4000000000000", "FFA0"},
	{"float", "0x7FF0000020000000", "7F800001"}, {"float", "1.0e39", ""}, {"float", "0xH3C00", ""},
	{"double", "1.0e999", "7FF0000000000000"}, {"double", "+1.", "3FF0000000000000"}, {"double", "0x123456789", "123456789"},
	{"x86_fp80", "1.0", ""}, {"fp128", "1.0", ""},
}

func TestFloatLiterals(t *testing.T) {
	for _, c := range floatLiterals {
		typ := llvm.PrimitiveType(c.typ)
		v, err := parseConstant(t, typ, c.text)
		if (err == nil) != (c.bits != "") || err == nil && fmt.Sprintf("%X", v.FloatBits()) != c.bits {
			t.Errorf("%s %s has the bits %X, %v; want %q", typ, c.text, v.FloatBits(), err, c.bits)
		}
		t.Run(c.text, func(t *testing.T) {
			testenv.Long(t)
			out, accepted := runLLVM(t, fmt.Sprintf("@g = global %s %s", typ, c.text), "opt-22", "-S")
			if accepted != (c.bits != "") {
				t.Fatalf("LLVM disagrees: %s", out)
			}
			if !accepted {
				return
			}
			_, text, _ := strings.Cut(out, "global "+c.typ)
			if theirs, _ := parseConstant(t, typ, text); theirs.FloatBits().Cmp(v.FloatBits()) != 0 {
				t.Errorf("LLVM reads it as %s", theirs)
			}
		})
	}
}

func TestShortWideLiterals(t *testing.T) {
	// Each is beside what opt-22 prints for it.
	for short, full := range map[string]string{
		"fp128 0xL01":                       "fp128 0xL00000000000000000000000000000001",
		"fp128 0xL123456789abcdef0":         "fp128 0xL123456789ABCDEF00000000000000000",
		"fp128 0xL123456789abcdef01":        "fp128 0xL123456789ABCDEF00000000000000001",
		"ppc_fp128 0xM01":                   "ppc_fp128 0xM00000000000000000000000000000001",
		"x86_fp80 0xK0":                     "x86_fp80 0xK00000000000000000000",
		"x86_fp80 0xK0000123":               "x86_fp80 0xK00000000000000000123",
		"x86_fp80 0xK000000000000000000001": "x86_fp80 0xK00000000000000000000",
	} {
		c := parse(t, "in.ll", []byte("@g = global "+short)).Lookup("g").Initializer()
		bits := c.FloatBits()
		if bits == nil {
			t.Errorf("%s has no bits", short)
			continue
		}
		equal(t, fmt.Sprint(c.Type(), " ", c.Type().FloatFromBits(bits)), full)
	}
}
