package dom

import (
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
	t.solver.Run(t.graph.Len(), entry, t.graph.Succs)
	t.tour.setRoot(entry)
	t.linkSolution()
	if below := t.solver.Len() - 1; below > 0 {
		t.tour.relabel(t.tour.firstChild(entry), t.tour[closing(entry)].prev, 2*below)
	}
}

// linkSolution hangs the solver's tree under its root, which is in the tour
// already. The new tokens are left without labels.
func (t *Tree) linkSolution() {
	solver, order := &t.solver, t.tour
	for i := 1; i < solver.Len(); i++ {
		b, idom := solver.At(i)
		t.setIdom(b, idom)
		order.appendLeaf(b, idom)
	}
}

// grow makes room for the graph's new blocks, which start out unreachable.
func (t *Tree) grow() {
	old, n := len(t.idom), t.graph.Len()
	t.idom = slice.Resize(t.idom, n)
	t.tour = slice.Resize(t.tour, 2*n)
	for b, idom, order := old, t.idom, t.tour; b < n; b++ {
		idom[b] = cfg.None
		order.markUnreachable(cfg.Block(b))
	}
}
