package fold

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
)

func emptyFunc(t *testing.T) *llvm.Func {
	m, err := llvm.Parse("f.ll", []byte("define void @f() { ret void }"))
	if err != nil {
		t.Fatal(err)
	}
	return m.Funcs()[0]
}

// edgy returns a constant that is often zero, -1, small or at a sign boundary.
func edgy(rng *rand.Rand, f *llvm.Func, t *llvm.Type) *llvm.Value {
	base := []uint64{0, 1 << (t.Bits() - 1), uint64(t.Bits()), rng.Uint64()}[rng.IntN(4)]
	return f.Int(t, base+rng.Uint64N(3)-1)
}

func TestMachineArithmeticAgreesWithBigIntegers(t *testing.T) {
	f, rng := emptyFunc(t), rand.New(rand.NewPCG(1, 1))
	for range 20_000 {
		typ := llvm.IntType([]int{1, 2, 7, 8, 32, 63, 64}[rng.IntN(7)])
		x, y := edgy(rng, f, typ), edgy(rng, f, typ)
		for op := llvm.Add; op <= llvm.Xor; op++ {
			if got, want := foldNarrow(f, op, x, y), foldWide(f, op, x, y); got != want {
				t.Fatalf("%v %v %v, %v = %v, want %v", op, typ, x, y, got, want)
			}
		}
	}
}

func TestComparisons(t *testing.T) {
	f := emptyFunc(t)
	for _, width := range []int{8, 64, 100} {
		for _, a := range []int8{-128, -2, -1, 0, 1, 127} {
			for _, b := range []int8{-128, -1, 0, 1, 127} {
				x, y := f.BigInt(llvm.IntType(width), big.NewInt(int64(a))), f.BigInt(llvm.IntType(width), big.NewInt(int64(b)))
				ua, ub := uint8(a), uint8(b)
				for pred, want := range map[llvm.Predicate]bool{
					llvm.EQ: a == b, llvm.NE: a != b,
					llvm.SLT: a < b, llvm.SLE: a <= b, llvm.SGT: a > b, llvm.SGE: a >= b,
					llvm.ULT: ua < ub, llvm.ULE: ua <= ub, llvm.UGT: ua > ub, llvm.UGE: ua >= ub,
				} {
					if got := Compare(f, pred, x, y); got != f.Bool(want) {
						t.Errorf("icmp %v i%d %d, %d = %v", pred, width, a, b, got)
					}
				}
			}
		}
	}
}
