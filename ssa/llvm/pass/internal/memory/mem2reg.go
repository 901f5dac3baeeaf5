package memory

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// maxRounds is the longest chain of slots that point to slots which one run
// promotes. Each round reads the whole function.
const maxRounds = 16

// Mem2Reg turns the entry block's allocas that are only loaded and stored, whole,
// into SSA values. Promoting a slot that held the address of another may free
// that one too, so it goes on for more rounds.
func Mem2Reg(c *work.Context) {
	for round := 0; round < maxRounds && promote(c); round++ {
	}
}

type promotion struct{ slots, phis []*llvm.Value }

// promote does one round, and reports whether there was anything to promote.
func promote(c *work.Context) bool {
	p := work.Scratch[promotion](c)
	p.slots = p.slots[:0]
	for v := c.F.Entry().First(); v != nil; v = v.Next() {
		if v.IsPromotable() {
			p.slots = append(p.slots, v)
		}
	}
	p.phis = c.F.Promote(p.phis[:0], p.slots...)
	c.CountMany(work.SlotPromoted, len(p.slots))
	c.CountMany(work.PhiPlaced, len(p.phis))
	c.FoldPhis(p.phis, nil)
	return len(p.slots) > 0
}
