package pass

import (
	"slices"

	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/ssa/llvm"
)

// lcssa makes every use of a value outside its natural loop go through a phi in
// an exit block of that loop. The new phis may be in loops of their own, and then
// get the same treatment.
func lcssa(c *context) {
	exits := map[*loop.Loop][]*llvm.Block{}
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
		if exits[l] == nil {
			exits[l] = c.blocksOf(l.Exits())
		}
		work = append(work, c.closeLoop(l, exits[l], v, outside)...)
	}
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
			if d.Value.AddIncoming(v, pred); !l.Contains(pred.ID()) {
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
