package fold

import (
	"cmp"

	"github.com/idom-go/idom/ssa/llvm"
)

// Cases has the targets of a large switch by value, so that many constants need not each read
// all of it. It also knows the constants of other functions.
type Cases map[caseKey]*llvm.Block

type caseKey struct {
	narrow uint64
	wide   string // the bytes of an integer of more than 64 bits
}

func keyOf(c *llvm.Value) caseKey {
	if bits, isNarrow := c.Uint64(); isNarrow {
		return caseKey{narrow: bits}
	}
	return caseKey{wide: string(c.BigInt().Bytes())}
}

// CasesOf indexes the switch that ends b. It returns nil for a small one, and for any other terminator.
func CasesOf(b *llvm.Block) Cases {
	const fewCases = 16
	t := b.Terminator()
	if t.Op() != llvm.Switch || t.NumCases() <= fewCases {
		return nil
	}
	cases := make(Cases, t.NumCases())
	for i := range t.NumCases() {
		value, target := t.Case(i)
		cases[keyOf(value)] = target
	}
	return cases
}

// SuccFor is [llvm.Block.SuccFor], given the CasesOf b.
func (cases Cases) SuccFor(b *llvm.Block, c *llvm.Value) *llvm.Block {
	if cases == nil {
		return b.SuccFor(c)
	}
	return cmp.Or(cases[keyOf(c)], b.Succ(0))
}
