package loop

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
)

// afterInsertion handles a new edge from x to y.
//
// Loops only grow, and a backward search from each new edge (see flood) finds
// what they gain. The exception is an edge that closes or alters a cycle among
// siblings: that may break natural loops open, so what leads to the cycle is
// derived afresh first.
func (f *Forest) afterInsertion(x, y cfg.Block, changes []dom.Change) {
	if f.inner[x] == nil {
		return
	}
	f.noteChanges(x, y, changes, func(b cfg.Block) bool { return f.inner[b] == nil })
	if d := &f.derivation; f.inner[y] == nil {
		d.blocks = d.blocks[:0]
		for b := range f.tree.Preorder(y) {
			d.blocks = append(d.blocks, b)
		}
		f.derive(&f.root)
		f.edges = f.edges[1:] // only the region's exits can close a cycle
	}

	f.derived.Clear(f.graph.Len())
	f.detached = f.detached[:0]
	for _, e := range f.edges {
		if !f.derived.Has(e.To) && f.altersSiblingCycle(e) {
			f.deriveBehind(e.To)
		}
	}
	for _, e := range f.edges {
		if f.tree.Dominates(e.To, e.From) && f.headedBy(e.To)[naturalLoop] == nil {
			f.moveBlock(e.To, f.begin(f.inner[e.To], e.To))
		}
		f.join(e.From, e.To)
	}
	// An edge within the last derivation has had its effect, and in a huge irreducible loop each join is costly.
	for _, b := range f.detached {
		for _, succ := range f.graph.Succs(b) {
			if last := &f.derivation.member; !last.Has(b) || !last.Has(succ) {
				f.join(b, succ)
			}
		}
	}
}

// altersSiblingCycle reports whether the target of a new edge is on a cycle
// among siblings that the forest does not have as it is.
func (f *Forest) altersSiblingCycle(e cfg.Edge) bool {
	switch cycle := f.headedBy(e.To)[irreducibleLoop]; {
	case f.tree.Dominates(e.To, e.From):
		return false
	case f.affected.Has(e.To) && f.isWideDeadEnd(e.To):
		return false
	case f.affected.Has(e.To):
		f.pushForwardPreds(e.To)
	case cycle != nil && f.comesFromWithin(cycle, e.From):
		return false
	default:
		f.work = append(f.work, e.From)
	}
	return f.leadsTo(e.To)
}

// A block with no more predecessors than this is cheap to search backward from.
const wideJoin = 16

// isWideDeadEnd reports whether b has many predecessors and is plainly on no
// cycle among its siblings, since no edge leads from its subtree to any of them.
// That spares a search from each predecessor of a shared exit.
func (f *Forest) isWideDeadEnd(b cfg.Block) bool {
	if len(f.graph.Preds(b)) <= wideJoin {
		return false
	}
	f.frontier = f.tree.AppendFrontier(f.frontier[:0], b, f.tree.Idom(b), nil)
	return !slices.ContainsFunc(f.frontier, func(w cfg.Block) bool { return w != b })
}

// deriveBehind derives the loops among the blocks that lead to b from below its
// idom. They leave the loops further out, which they must then join again.
func (f *Forest) deriveBehind(b cfg.Block) {
	f.fellBack = true
	d, idom := &f.derivation, f.tree.Idom(b)
	f.seen.Clear(f.graph.Len())
	f.seen.Add(idom)
	f.seen.Add(b)
	d.blocks = append(d.blocks[:0], b)
	for i := 0; i < len(d.blocks); i++ {
		f.derived.Add(d.blocks[i])
		for _, pred := range f.graph.Preds(d.blocks[i]) {
			if f.inner[pred] != nil && f.seen.Add(pred) {
				d.blocks = append(d.blocks, pred)
			}
		}
	}
	f.detached = append(f.detached, d.blocks...)
	f.derive(&f.root)
}

// join puts pred, and what leads to it, in the loops that its edge to b runs into.
func (f *Forest) join(pred, b cfg.Block) {
	if l := f.host(pred, b); l != &f.root && l != f.inner[pred] {
		f.work = append(f.work, pred)
		f.flood(l, f.nodeWithin)
	}
}
