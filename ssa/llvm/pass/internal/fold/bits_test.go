package fold

import (
	"math/rand/v2"
	"testing"

	"github.com/idom-go/idom/internal/test/lleval"
	"github.com/idom-go/idom/internal/test/testenv"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
)

// randomExpression returns an expression of the given width over two loads of four bits.
func randomExpression(rng *rand.Rand, b llvm.Builder, loads []*llvm.Value, width, depth int) *llvm.Value {
	t := llvm.IntType(width)
	inner := func(width int) *llvm.Value { return randomExpression(rng, b, loads, width, depth-1) }
	var v *llvm.Value
	switch choice, other := rng.IntN(8), 1+rng.IntN(6); {
	case depth <= 0 && width == 4 && choice < 6:
		return loads[rng.IntN(2)]
	case depth <= 0 && (width == 4 || choice < 3), choice == 0:
		return b.Block().Func().Int(t, rng.Uint64())
	case depth <= 0, choice == 1 && other != width:
		if depth <= 0 {
			other = 4
		}
		op := []llvm.Op{llvm.ZExt, llvm.SExt}[rng.IntN(2)]
		if other > width {
			op = llvm.Trunc
		}
		v = b.Cast(op, inner(other), t)
	case choice == 2:
		v = b.Select(inner(1), inner(width), inner(width))
	case choice < 5 && width == 1:
		v = b.ICmp(llvm.EQ+llvm.Predicate(rng.IntN(10)), inner(other), inner(other))
	default:
		v = b.Binary(llvm.Add+llvm.Op(rng.IntN(int(llvm.Xor-llvm.Add)+1)), inner(width), inner(width))
	}
	sets := lleval.FlagSets(v.Op())
	return v.AddFlags(sets[rng.IntN(len(sets))])
}

func TestBitsAndIdentitiesAgainstTheEvaluator(t *testing.T) {
	rng, decided, simplified := rand.New(rand.NewPCG(3, 3)), 0, 0
	for range testenv.Sample(5000, 50_000) {
		f := emptyFunc(t)
		b := llvm.AtEnd(f.Entry())
		null := f.Module().PtrType().Zero()
		loads := []*llvm.Value{b.Load(llvm.IntType(4), null), b.Load(llvm.IntType(4), null)}
		v := randomExpression(rng, b, loads, 1+rng.IntN(6), 1+rng.IntN(3))
		test := b.ICmp(llvm.EQ+llvm.Predicate(rng.IntN(10)), v, f.Int(v.Type(), rng.Uint64()))
		known, truth, simpler := analysis.KnownBits(v), analysis.CompareByBits(test.Predicate(), v, test.Operand(1)), Simplify(v)
		for inputs := range lleval.Inputs(loads) {
			got := lleval.Eval(v, inputs)
			if !got.Poison && !got.Undefined && (uint64(got.Bits)&known.Zeros != 0 || known.Ones&^uint64(got.Bits) != 0) {
				t.Fatalf("%s is %d, against %+v:\n%s", v.Text(), got.Bits, known, f)
			}
			if truth != nil && !lleval.Eval(truth, inputs).Refines(lleval.Eval(test, inputs)) {
				t.Fatalf("the comparison is not %s:\n%s", truth, f)
			}
			if simpler != nil && !lleval.Eval(simpler, inputs).Refines(got) {
				t.Fatalf("%s is not %s:\n%s", v.Text(), simpler.Text(), f)
			}
		}
		if truth != nil {
			decided++
		}
		if simpler != nil {
			simplified++
		}
	}
	if decided < 500 || simplified < 100 {
		t.Errorf("only %d comparisons were decided and %d values simplified", decided, simplified)
	}
}
