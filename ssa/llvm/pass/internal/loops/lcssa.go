package loops

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// LCSSA makes every use of a value outside its natural loop go through a phi in
// an exit block of that loop. The new phis may be in loops of their own, and then
// get the same treatment.
//
//	exit:          ⇒   exit:
//	  ret i32 %x         %y = phi i32 [ %x, %loop ]
//	                     ret i32 %y
//
// Whoever copies the loop then mends those phis alone, and need not look for uses beyond them.
func LCSSA(c *work.Context) {
	exits := exitTable{c, map[*loop.Loop][]cfg.Block{}}
	var pending []*llvm.Value
	if len(naturalLoops(c)) == 0 {
		return
	}
	for b := range c.F.Blocks() {
		if naturalLoopOf(c, b) == nil {
			continue
		}
		pending = slices.AppendSeq(pending, b.Instrs())
		if t := b.Terminator(); t.Op() == llvm.CallBr {
			pending = pending[:len(pending)-1] // which of its edges carry its results depends on the version of LLVM
		} else if t.Op() == llvm.Invoke && t.IsUsed() && b.Succ(0).SinglePred() == nil {
			b.SplitEdge(0) // so that a block stands for the edge that defines the result
			c.Count(work.BlockAdded)
		}
	}
	var outside []work.Operand
	for i := 0; i < len(pending); i++ {
		v := pending[i]
		l := naturalLoopOf(c, v.Block())
		if l == nil {
			continue
		}
		isInside := func(b *llvm.Block) bool { return b == v.Block() || l.Contains(b.ID()) }
		isExempt := func(o work.Operand) bool { return o.User.Op().IsDebug() || !effects.CanPassPhi(v, o.User) }
		outside = slices.DeleteFunc(work.AppendUsesOutside(outside[:0], v, isInside), isExempt)
		if len(outside) == 0 {
			continue
		}
		pending = append(pending, exits.closeLoop(l, v, outside)...)
	}
}

// An exitTable has the exits of loops, in the preorder of the dominator tree.
type exitTable struct {
	*work.Context
	known map[*loop.Loop][]cfg.Block
}

// of builds on the exits of the inner loops, so that no block is read at each level of a nest.
func (t exitTable) of(top *loop.Loop) []cfg.Block {
	var missing []*loop.Loop
	for pending := []*loop.Loop{top}; len(pending) > 0; {
		l := slice.Pop(&pending)
		if _, done := t.known[l]; !done {
			missing, pending = append(missing, l), append(pending, l.Children()...)
		}
	}
	for _, l := range slices.Backward(missing) {
		var exits []cfg.Block
		for _, b := range l.OwnBlocks() {
			exits = append(exits, t.F.Graph().Succs(b)...)
		}
		for _, inner := range l.Children() {
			exits = append(exits, t.known[inner]...)
		}
		exits = slices.DeleteFunc(exits, l.Contains)
		slices.SortFunc(exits, t.F.Dom().Compare)
		t.known[l] = slices.Compact(exits)
	}
	return t.known[top]
}

// before returns the exits through which v may come to the given uses. It
// searches backward from the uses, and leaps to an exit that dominates one. When
// the search has cost as much as taking every exit would, it takes every exit.
func (t exitTable) before(uses []work.Operand, l *loop.Loop, v *llvm.Value) (found []*llvm.Block) {
	c, exits := t.Context, t.of(l)
	tree := c.F.Dom()
	var pending []*llvm.Block
	for _, o := range uses {
		pending = append(pending, o.Block())
	}
	c.Seen.Clear(c.F.NumBlocks())
	for steps := len(exits) + len(uses); len(pending) > 0; steps-- {
		if steps < 0 {
			return c.BlocksOf(exits)
		}
		b := slice.Pop(&pending)
		i, isExit := slices.BinarySearchFunc(exits, b.ID(), tree.Compare)
		if !isExit && i > 0 && tree.Dominates(exits[i-1], b.ID()) && analysis.IsDefinedAbove(v, c.F.Block(exits[i-1])) {
			b, isExit = c.F.Block(exits[i-1]), true
		}
		if !c.Seen.Add(b.ID()) {
			continue
		}
		if isExit {
			found = append(found, b)
		}
		for pred := range b.Preds() {
			if !l.Contains(pred.ID()) {
				pending = append(pending, pred)
			}
		}
	}
	return found
}

func naturalLoopOf(c *work.Context, b *llvm.Block) *loop.Loop {
	l := c.F.Loops().Innermost(b.ID())
	for l != nil && !l.Natural() {
		l = l.Parent()
	}
	return l
}

// closeLoop sends the given uses of v through phis at the exits of l, and returns the new phis.
func (t exitTable) closeLoop(l *loop.Loop, v *llvm.Value, outside []work.Operand) []*llvm.Value {
	c, exits := t.Context, t.before(outside, l, v)
	var defs []work.Definition
	for _, exit := range exits {
		if analysis.IsDefinedAbove(v, exit) {
			defs = append(defs, work.Definition{Block: exit.ID(), Value: exit.NewPhi(v.Type())})
		}
	}
	// An exit may also be entered from outside the loop, and that is one more use.
	for _, d := range defs {
		for pred := range d.Value.Block().Preds() {
			d.Value.AddIncoming(v, pred)
			if !l.Contains(pred.ID()) {
				outside = append(outside, work.Operand{User: d.Value, Index: d.Value.NumOperands() - 1})
			}
		}
	}
	phis := slices.Clone(c.Repair(defs, outside))
	for _, d := range defs {
		phis = append(phis, d.Value)
		c.Count(work.PhiPlaced)
	}
	for _, d := range defs {
		c.EraseIfDead(d.Value)
	}
	return slices.DeleteFunc(phis, func(phi *llvm.Value) bool { return phi.Block() == nil })
}
