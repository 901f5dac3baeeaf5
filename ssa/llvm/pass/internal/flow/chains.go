package flow

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// minChain is the fewest tests that a switch improves on.
const minChain = 4

// A link is a block that ends by testing whether an integer equals a constant.
type link struct {
	block, equal, other *llvm.Block
	test                *llvm.Value
}

func linkOf(b *llvm.Block) (l link, ok bool) {
	test := fold.Condition(b)
	isBranch := test != nil && b.Terminator().Op() == llvm.Br
	if !isBranch || test.Op() != llvm.ICmp || test.Operand(1).Op() != llvm.ConstInt {
		return l, false
	}
	switch test.Predicate() {
	case llvm.EQ:
		l = link{b, b.Succ(0), b.Succ(1), test}
	case llvm.NE:
		l = link{b, b.Succ(1), b.Succ(0), test}
	}
	return l, l.equal != l.other && !work.HasHint(b) && !b.Terminator().HasMetadata("prof")
}

// onlyTests reports whether a link does nothing else, and has one way in.
func (l link) onlyTests() bool {
	for v := l.block.First(); v != l.block.Terminator(); v = v.Next() {
		if v != l.test && !v.Op().IsDebug() {
			return false
		}
	}
	return l.block.SinglePred() != nil && !l.block.AddressTaken() && effects.HasOneUse(l.test)
}

// chainFrom returns the tests of one value that follow each other from first on, while one block can stand for all.
func chainFrom(first link) []link {
	chain := []link{first}
	keys := map[*llvm.Value]bool{first.test.Operand(1): true}
	sources := map[*llvm.Block]*llvm.Block{first.equal: first.block}
	agrees := func(from, target *llvm.Block) bool {
		for phi := range target.Phis() {
			if earlier := sources[target]; earlier != nil && phi.IncomingFor(earlier) != phi.IncomingFor(from) {
				return false
			}
		}
		return true
	}
	for {
		l, ok := linkOf(chain[len(chain)-1].other)
		if !ok || l.test.Operand(0) != first.test.Operand(0) || !l.onlyTests() || keys[l.test.Operand(1)] {
			return chain
		}
		if !agrees(l.block, l.equal) || !agrees(l.block, l.other) {
			return chain
		}
		chain, keys[l.test.Operand(1)], sources[l.equal] = append(chain, l), true, l.block
	}
}

// formSwitch turns a chain of tests into a switch, for which the back end has tests of bits and tables of jumps.
//
//	c == ' ' || c == '\t' || c == '\n'   ⇒   switch c [ ' ', '\t', '\n' ]
//
// The value is frozen: some of its bits may decide each test although others are undefined.
func (t *tabler) formSwitch(b *llvm.Block) {
	first, ok := linkOf(b)
	if !ok {
		return
	}
	if next, ok := linkOf(first.other); !ok || next.test.Operand(0) != first.test.Operand(0) || !t.mayEdit() {
		return
	}
	chain := chainFrom(first)
	if len(chain) < minChain {
		return
	}
	t.SetLoopsAsideIfLarge()
	// The last link becomes the switch, and the others jump to it, so no edge is ever missing.
	last, on := chain[len(chain)-1], first.test.Operand(0)
	if !analysis.NeverPoison(on) {
		on = llvm.Before(last.block.Terminator()).Freeze(on)
	}
	var values []*llvm.Value
	for _, l := range chain {
		for phi := range l.equal.Phis() {
			values = append(values, phi.IncomingFor(l.block))
		}
	}
	branch := last.block.SetSwitch(on, last.other)
	for _, l := range chain {
		branch.AddCase(l.test.Operand(1), l.equal)
		for phi := range l.equal.Phis() {
			phi.AddIncoming(values[0], last.block)
			values = values[1:]
		}
	}
	for _, l := range chain[:len(chain)-1] {
		l.block.SetBr(l.other)
		t.EraseIfDead(l.test)
	}
	t.EraseIfDead(last.test)
	for _, l := range chain[1:] {
		for v := range l.block.Instrs() {
			if v.Op() == llvm.DbgValue && v.NumOperands() > 0 { // it now runs on more paths
				v.SetOperand(0, t.F.Poison(v.Operand(0).Type()))
			}
		}
	}
	t.Count(work.BranchFolded)
}
