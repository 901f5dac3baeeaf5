package fold

import (
	"math/big"
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
)

// The wide values differ only above their low 64 bits.
func TestCasesAgreeWithTheSwitch(t *testing.T) {
	for _, c := range []struct{ width, shift, cases int }{{32, 0, 3}, {32, 20, 40}, {128, 64, 40}} {
		m, typ := llvm.NewModule(""), llvm.IntType(c.width)
		f := m.NewFunc("f", m.FuncType(llvm.VoidType(), typ))
		value := func(i int) *llvm.Value { return f.BigInt(typ, new(big.Int).Lsh(big.NewInt(int64(i)), uint(c.shift))) }
		b := f.Entry()
		choice := b.SetSwitch(f.Params()[0], f.NewBlock(b))
		for i := range c.cases {
			choice.AddCase(value(i), f.NewBlock(b))
		}
		cases := CasesOf(b)
		for i := range c.cases + 2 {
			if got, want := cases.SuccFor(b, value(i)), b.SuccFor(value(i)); got != want {
				t.Errorf("%v: value %d leads to block %d, want %d", c, i, got.ID(), want.ID())
			}
		}
	}
}
