package pass

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
)

// lcssa makes every use of a value outside its natural loop go through a phi in
// an exit block of that loop. The new phis may be in loops of their own, and then
// get the same treatment.
func lcssa(c *context) {
	exits := exitTable{c, map[*loop.Loop][]cfg.Block{}}
	var work []*llvm.Value
	if len(c.naturalLoops()) == 0 {
		return
	}
	for b := range c.f.Blocks() {
		if c.naturalLoopOf(b) == nil {
			continue
		}
		work = slices.AppendSeq(work, b.Instrs())
		if t := b.Terminator(); t.Op() == llvm.CallBr {
			work = work[:len(work)-1] // which of its edges carry its results depends on the version of LLVM
		} else if t.Op() == llvm.Invoke && t.IsUsed() && b.Succ(0).SinglePred() == nil {
			b.SplitEdge(0) // so that a block stands for the edge that defines the result
			c.count(blockAdded)
		}
	}
	var outside []operand
	for i := 0; i < len(work); i++ {
		v := work[i]
		l := c.naturalLoopOf(v.Block())
		if l == nil {
			continue
		}
		outside = appendUsesOutside(outside[:0], v, func(b *llvm.Block) bool { return b == v.Block() || l.Contains(b.ID()) })
		outside = slices.DeleteFunc(outside, func(o operand) bool { return o.user.Op().IsDebug() || !canPassPhi(v, o.user) })
		if len(outside) == 0 {
			continue
		}
		work = append(work, c.closeLoop(l, c.exitsBefore(outside, l, exits.of(l), v), v, outside)...)
	}
}

// An exitTable has the exits of loops, in the preorder of the dominator tree.
type exitTable struct {
	*context
	known map[*loop.Loop][]cfg.Block
}

// of builds on the exits of the inner loops, so that no block is read at each level of a nest.
func (t exitTable) of(top *loop.Loop) []cfg.Block {
	var missing []*loop.Loop
	for work := []*loop.Loop{top}; len(work) > 0; {
		l := slice.Pop(&work)
		if _, done := t.known[l]; !done {
			missing, work = append(missing, l), append(work, l.Children()...)
		}
	}
	for _, l := range slices.Backward(missing) {
		var exits []cfg.Block
		for _, b := range l.OwnBlocks() {
			exits = append(exits, t.f.Graph().Succs(b)...)
		}
		for _, inner := range l.Children() {
			exits = append(exits, t.known[inner]...)
		}
		exits = slices.DeleteFunc(exits, l.Contains)
		slices.SortFunc(exits, t.f.Dom().Compare)
		t.known[l] = slices.Compact(exits)
	}
	return t.known[top]
}

// exitsBefore returns the exits through which v may come to the given uses. It
// searches backward from the uses, and leaps to an exit that dominates one. When
// the search has cost as much as taking every exit would, it takes every exit.
func (c *context) exitsBefore(uses []operand, l *loop.Loop, exits []cfg.Block, v *llvm.Value) (found []*llvm.Block) {
	tree := c.f.Dom()
	var work []*llvm.Block
	for _, o := range uses {
		work = append(work, o.block())
	}
	c.seen.Clear(c.f.NumBlocks())
	for steps := len(exits) + len(uses); len(work) > 0; steps-- {
		if steps < 0 {
			return c.blocksOf(exits)
		}
		b := slice.Pop(&work)
		i, isExit := slices.BinarySearchFunc(exits, b.ID(), tree.Compare)
		if !isExit && i > 0 && tree.Dominates(exits[i-1], b.ID()) && c.definedAbove(v, c.f.Block(exits[i-1])) {
			b, isExit = c.f.Block(exits[i-1]), true
		}
		if !c.seen.Add(b.ID()) {
			continue
		}
		if isExit {
			found = append(found, b)
		}
		for pred := range b.Preds() {
			if !l.Contains(pred.ID()) {
				work = append(work, pred)
			}
		}
	}
	return found
}

func (c *context) naturalLoopOf(b *llvm.Block) *loop.Loop {
	l := c.loops().Innermost(b.ID())
	for l != nil && !l.Natural() {
		l = l.Parent()
	}
	return l
}

// closeLoop sends the given uses of v through phis at the exits of l, and returns the new phis.
func (c *context) closeLoop(l *loop.Loop, exits []*llvm.Block, v *llvm.Value, outside []operand) []*llvm.Value {
	var defs []definition
	for _, exit := range exits {
		if c.definedAbove(v, exit) {
			defs = append(defs, definition{Block: exit.ID(), Value: exit.NewPhi(v.Type())})
		}
	}
	// An exit may also be entered from outside the loop, and that is one more use.
	for _, d := range defs {
		for pred := range d.Value.Block().Preds() {
			d.Value.AddIncoming(v, pred)
			if !l.Contains(pred.ID()) {
				outside = append(outside, operand{d.Value, d.Value.NumOperands() - 1})
			}
		}
	}
	phis := slices.Clone(c.repair(defs, outside))
	for _, d := range defs {
		phis = append(phis, d.Value)
		c.count(phiPlaced)
	}
	for _, d := range defs {
		c.eraseIfDead(d.Value)
	}
	return slices.DeleteFunc(phis, func(phi *llvm.Value) bool { return phi.Block() == nil })
}
