package dom

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/slice"
)

// build computes the whole tree from scratch.
func (t *Tree) build() {
	for b := range cfg.Block(len(t.idom)) {
		t.setIdom(b, cfg.None)
		t.tour.markUnreachable(b)
	}
	t.grow()
	entry := t.graph.Entry()
	t.solver.Reserve(t.graph.Len())
	t.solver.Run(t.graph, entry, nil)
	t.tour.setRoot(entry)
	t.replaceSubtree(entry)
}

// rebuildBelow computes the subtree of top afresh, given that it holds the right blocks.
// A path that leaves it can come back only through top, so no edge out of it matters.
func (t *Tree) rebuildBelow(top cfg.Block) {
	var succs func(cfg.Block) []cfg.Block
	if within := t.tour.subtree(top); top != t.graph.Entry() {
		isOutside := func(w cfg.Block) bool { return !within.holds(t.tour.position(w)) }
		succs = func(b cfg.Block) []cfg.Block {
			all := t.graph.Succs(b)
			if !slices.ContainsFunc(all, isOutside) {
				return all
			}
			t.region.blocks = slices.DeleteFunc(append(t.region.blocks[:0], all...), isOutside)
			return t.region.blocks
		}
	}
	t.solver.Run(t.graph, top, succs)
	t.replaceSubtree(top)
}

// replaceSubtree puts the solver's tree in the place of all that is below its root.
func (t *Tree) replaceSubtree(root cfg.Block) {
	t.tour.join(opening(root), closing(root))
	t.linkSolution()
	if below := t.solver.Len() - 1; below > 0 {
		t.tour.relabel(t.tour.firstChild(root), t.tour[closing(root)].prev, 2*below)
	}
}

// linkSolution hangs the solver's tree under its root, which is in the tour
// already. The new tokens are left without labels.
func (t *Tree) linkSolution() {
	if t.journal.wanted() { // apart, since the loop below is a fifth of a build
		for b := range t.solver.Idoms {
			t.record(b)
		}
	}
	idoms, order := t.idom, t.tour
	for b, idom := range t.solver.Idoms {
		idoms[b] = idom
		order.appendLeaf(b, idom)
	}
}

// grow makes room for the graph's new blocks, which start out unreachable. That includes
// their marks: an edit that had to make those would take as long as the graph is large.
func (t *Tree) grow() {
	old, n := len(t.idom), t.graph.Len()
	t.idom = slice.Resize(t.idom, n)
	t.tour = slice.Resize(t.tour, 2*n)
	t.search.hints = slice.Resize(t.search.hints, n)
	t.search.place.Grow(n)
	t.search.verdict.Grow(n)
	t.region.pending.Grow(n)
	for b, idom, order, hints := old, t.idom, t.tour, t.search.hints; b < n; b++ {
		idom[b], hints[b] = cfg.None, 0
		order.markUnreachable(cfg.Block(b))
	}
}
