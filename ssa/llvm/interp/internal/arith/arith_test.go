package arith

import (
	"fmt"
	"maps"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/idom-go/idom/internal/test/lleval"
	"github.com/idom-go/idom/ssa/llvm"
)

// ops returns each rule at widths that suit it.
func ops(integerWidths ...int) map[string]Op {
	all := map[string]Op{}
	add := func(name any, r *Rule, from, to int) {
		for _, flags := range []llvm.Flags{
			0, llvm.NUW, llvm.NSW, llvm.Exact | llvm.Disjoint | llvm.NNeg | llvm.SameSign, llvm.NNaN, llvm.NInf,
		} {
			all[fmt.Sprint(name, " ", flags, " ", from, " to ", to)] = r.At(from, to, flags)
		}
	}
	for _, w := range integerWidths {
		for op := llvm.Add; op <= llvm.Xor; op++ {
			add(op, Instructions[op], w, w)
		}
		for p := llvm.EQ; p <= llvm.SLE; p++ {
			add(p, Comparisons[p], w, 1)
		}
		for name, r := range Intrinsics {
			if name != "bswap" || w%16 == 0 {
				add(name, r, w, w)
			}
		}
		for name, checked := range CheckedIntrinsics {
			add(name, checked.Overflows, w, 1)
		}
		add("zext", zext, w, min(w+3, 64))
		add("sext", sext, w, min(2*w, 64))
		add("trunc", trunc, w, (w+1)/2)
	}
	if slices.Max(integerWidths) < 32 {
		return all
	}
	for _, f := range []int{32, 64} {
		for op := llvm.FAdd; op <= llvm.FRem; op++ {
			add(op, Instructions[op], f, f)
		}
		for p := llvm.FloatFalse; p <= llvm.FloatTrue; p++ {
			add(int(p), Comparisons[p], f, 1)
		}
		for name, r := range Math {
			add(name, r, f, f)
		}
		add("resize", resizeFloat, f, 96-f)
		for _, w := range integerWidths {
			add("fptosi", fptosi, f, w)
			add("fptoui", fptoui, f, w)
			add("sitofp", sitofp, w, f)
			add("uitofp", uitofp, w, f)
		}
	}
	return all
}

func defined(x uint64) Number { return Number{number(x), new(big.Int)} }

func TestShortcutsEqualTheRules(t *testing.T) {
	all := ops(1, 7, 16, 32, 63, 64)
	for seed, name := range slices.Sorted(maps.Keys(all)) {
		o, rng := all[name], rand.New(rand.NewPCG(uint64(seed), 0))
		operand := func() uint64 {
			floats := []float64{0, 1, -1, 0.5, 0x1p31, -0x1p63, 0x1p64, math.Inf(1), math.NaN(), rng.NormFloat64() * 300}
			f := floats[rng.IntN(len(floats))]
			edges := []uint64{
				0, o.mask, o.mask >> 1, uint64(o.From), 1 << rng.IntN(o.From),
				rng.Uint64(), rng.Uint64() >> rng.IntN(64), FloatBits(f, o.From),
			}
			return (edges[rng.IntN(len(edges))] + []uint64{0, 0, 1, o.mask}[rng.IntN(4)]) & o.mask
		}
		for i := 0; i < 150 && o.HasQuick(); i++ {
			operands := []uint64{operand(), operand(), operand()}
			x, y, z := operands[0], operands[min(1, o.Arity-1)], operands[o.Arity-1]
			want, fault := o.Apply(defined(x), defined(y), defined(z))
			if got, ok := o.Quick(x, y, z); ok && (fault.Why != "" || got != want.Bits.Uint64()) {
				t.Fatalf("%s of %#x, %#x, %#x is %#x, want %#x %s", name, x, y, z, got, want.Bits, fault.Why)
			}
		}
	}
}

func TestUndefinedBitsCoverEveryChoice(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	all := ops(4)
	for _, name := range slices.Sorted(maps.Keys(all)) {
		for o, i := all[name], 0; i < 400 && o.Flags == 0; i++ {
			var blurred, chosen [3]Number
			for j := range blurred {
				x, undef := rng.Uint64N(16), rng.Uint64N(16)&rng.Uint64N(16)
				blurred[j], chosen[j] = Number{number(x &^ undef), number(undef)}, defined(x)
			}
			got, gotFault := o.Apply(blurred[0], blurred[1], blurred[2])
			want, wantFault := o.Apply(chosen[0], chosen[1], chosen[2])
			if gotFault.Why == "" && wantFault.Why == "" &&
				(got.Bits.Uint64()^want.Bits.Uint64())&^got.Undef.Uint64() != 0 {
				t.Fatalf("%s of %v is %v, but of %v it is %v", name, blurred, got, chosen, want)
			}
		}
	}
}

func TestRulesEqualTheOracle(t *testing.T) {
	for _, text := range []string{
		"add nsw", "add nuw", "sub nsw", "sub nuw", "mul nsw", "mul nuw",
		"udiv exact", "sdiv exact", "sdiv", "urem", "srem",
		"shl nsw", "shl nuw", "lshr exact", "ashr", "and", "or disjoint", "xor", "icmp slt", "icmp samesign uge",
	} {
		const format = `define void @f(ptr %%p) {
			%%x = load i4, ptr %%p  %%y = load i4, ptr %%p  %%r = %s i4 %%x, %%y  ret void }`
		m, err := llvm.Parse("f.ll", fmt.Appendf(nil, format, text))
		if err != nil {
			t.Fatal(err)
		}
		v := m.Funcs()[0].Entry().Terminator().Prev()
		rule := Instructions[v.Op()]
		if v.Op() == llvm.ICmp {
			rule = Comparisons[v.Predicate()]
		}
		o := rule.At(4, v.Type().Bits(), v.Flags())
		for inputs := range lleval.Inputs([]*llvm.Value{v.Operand(0), v.Operand(1)}) {
			x, y := inputs[v.Operand(0)], inputs[v.Operand(1)]
			if x.Poison || y.Poison {
				continue
			}
			n, fault := o.Apply(defined(uint64(x.Bits)), defined(uint64(y.Bits)), Number{})
			got := lleval.Result{Undefined: fault.Undefined, Poison: fault.Why != "" && !fault.Undefined}
			if fault.Why == "" {
				got.Bits = n.Bits.Int64()
			}
			if want := lleval.Eval(v, inputs); !got.Refines(want) || !want.Refines(got) {
				t.Fatalf("%s of %d, %d is %+v, want %+v", text, x.Bits, y.Bits, got, want)
			}
		}
	}
}
