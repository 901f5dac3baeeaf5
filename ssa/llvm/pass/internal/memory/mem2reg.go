package memory

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// maxIterations is the longest chain of allocas that point to allocas which one run
// promotes. Each iteration reads the whole function.
const maxIterations = 16

// The budget of mem2reg and sroa is in phi entries. SSA form can be quadratic:
// n variables that are set on n ways to one label need n phis of n entries.
const baseEntries, entriesPerInstr = 1 << 14, 1

// Mem2Reg turns the entry block's allocas that are only loaded and stored, whole,
// into SSA values. Promoting an alloca that held the address of another may free
// that one too, so it goes on for more iterations.
//
//	%p = alloca i32         ⇒   ret i32 %x
//	store i32 %x, ptr %p
//	%y = load i32, ptr %p
//	ret i32 %y
//
// The address goes nowhere, so these stores are all that can write it, and a load reads the last
// one on its path.
func Mem2Reg(c *work.Context) {
	budget := promotionBudget(c)
	for i := 0; i < maxIterations && promote(c, &budget); i++ {
	}
}

// promotionBudget counts the phis that the function has already as spent,
// or each of a level's five runs would add as many again.
func promotionBudget(c *work.Context) work.Budget {
	budget := c.NewBudget(baseEntries, entriesPerInstr)
	for b := range c.F.Blocks() {
		for v := b.First(); v.Op() == llvm.Phi; v = v.Next() {
			budget.Spend(2 * (1 + v.NumOperands())) // with the search that placed it
		}
	}
	return budget
}

type promotion struct{ allocas, phis []*llvm.Value }

// promote does one iteration, and reports whether it promoted anything.
func promote(c *work.Context, budget *work.Budget) (changed bool) {
	p := work.Scratch[promotion](c)
	p.allocas = p.allocas[:0]
	for v := c.F.Entry().First(); v != nil; v = v.Next() {
		if v.IsPromotable() && !c.TooCostly[v] {
			p.allocas = append(p.allocas, v)
		}
	}
	phis, left := c.F.PromoteWithin(p.phis[:0], int(*budget), p.allocas...)
	p.phis, *budget = phis, work.Budget(left)
	for _, alloca := range p.allocas {
		if alloca.Block() == nil {
			c.Count(work.AllocaPromoted)
			changed = true
			continue
		}
		if c.TooCostly == nil {
			c.TooCostly = map[*llvm.Value]bool{}
		}
		c.TooCostly[alloca] = true
	}
	c.CountMany(work.PhiPlaced, len(p.phis))
	c.FoldPhis(p.phis, nil)
	return changed
}
