package calls

import (
	"cmp"

	"github.com/idom-go/idom/ssa/llvm"
)

// A caseIndex has the targets of a body's large switches, by block and by value.
// Without it, each call with a constant would read the whole switch.
type caseIndex map[*llvm.Block]map[uint64]*llvm.Block

func (x *caseIndex) add(t *llvm.Value) {
	const fewCases = 16
	if t.NumCases() <= fewCases || t.Operand(0).Type().Bits() > 64 {
		return
	}
	targets := make(map[uint64]*llvm.Block, t.NumCases())
	for i := range t.NumCases() {
		key, target := t.Case(i)
		bits, _ := key.Uint64()
		targets[bits] = target
	}
	if *x == nil {
		*x = caseIndex{}
	}
	(*x)[t.Block()] = targets
}

// succFor is [llvm.Block.SuccFor].
func (x caseIndex) succFor(b *llvm.Block, c *llvm.Value) *llvm.Block {
	targets := x[b]
	if targets == nil {
		return b.SuccFor(c)
	}
	bits, _ := c.Uint64()
	return cmp.Or(targets[bits], b.Succ(0))
}
