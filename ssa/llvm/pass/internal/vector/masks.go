package vector

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
)

// Branches become masks, which say of each lane whether its iteration has come a certain way. They are joined
// by selects and never by "and" or "or", since a condition may be poison in a lane that did not test it.

// join chooses among the inputs of a phi by the edge that each lane has taken since the paths parted.
func (d *describer) join(phi *llvm.Value, t *llvm.Type) *step {
	parted := d.F.Block(d.F.Dom().Idom(phi.Block().ID()))
	var chosen *step
	for _, pred := range slices.Backward(d.predsOf(phi.Block())) {
		x := d.part(phi.IncomingFor(pred), t)
		if chosen != nil && chosen != x {
			if mask := d.maskOfEdge(pred, phi.Block(), parted); mask != nil {
				x = d.compute(phi, llvm.Select, t, mask, x, chosen)
			}
		}
		chosen = x
	}
	return chosen
}

// predsOf returns each block that leads to b once, in an order that the history of the function has no part in.
func (d *describer) predsOf(b *llvm.Block) (preds []*llvm.Block) {
	for _, pred := range d.Blocks {
		if pred != d.Exiting && (pred.Succ(0) == b || pred.Succ(pred.NumSuccs()-1) == b) {
			preds = append(preds, pred)
		}
	}
	return preds
}

// maskOf returns which of the lanes that have come to a dominator come to b, or nil if all do.
func (d *describer) maskOf(b, dominator *llvm.Block) *step {
	if b == dominator || b.Dominates(d.Exiting) {
		return nil
	}
	key := [2]*llvm.Block{b, dominator}
	if mask, isKnown := d.masks[key]; isKnown {
		return mask
	}
	var mask *step
	for i, pred := range d.predsOf(b) {
		edge := d.maskOfEdge(pred, b, dominator)
		if edge == nil {
			mask = nil
			break
		}
		if i > 0 {
			edge = d.compute(pred.Terminator(), llvm.Select, edge.typ, mask, d.whole(d.F.Bool(true)), edge)
		}
		mask = edge
	}
	d.masks[key] = mask
	return mask
}

func (d *describer) maskOfEdge(from, to, dominator *llvm.Block) *step {
	mask, branch := d.maskOf(from, dominator), from.Terminator()
	if from.NumSuccs() == 1 || from.Succ(0) == from.Succ(1) {
		return mask
	}
	taken := d.whole(branch.Operand(0))
	if from.Succ(0) != to {
		taken = d.compute(branch, llvm.Xor, taken.typ, taken, d.whole(d.F.Bool(true)))
	}
	if mask == nil {
		return taken
	}
	return d.compute(branch, llvm.Select, taken.typ, mask, taken, d.whole(d.F.Bool(false)))
}
