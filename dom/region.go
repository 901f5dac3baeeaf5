package dom

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/marks"
)

// A region is the set of blocks that one edge x → y makes reachable or
// unreachable. All ways into it pass through that edge, so to the rest of the
// graph an exit from the region to w is as good as an edge x → w. Both cases
// therefore reduce to one ordinary update for each target of an exit.
type region struct {
	targets []cfg.Block
	blocks  []cfg.Block // the region's successor lists, or its dead blocks

	// While a region dies, the targets that still count x as a predecessor.
	pending marks.Set[cfg.Block]
	dying   bool
	start   []int32     // by pending block: where its list starts in preds
	preds   []cfg.Block // for each target, its predecessors and then x
}

// revive handles an edge from x to y, which was unreachable.
func (t *Tree) revive(x, y cfg.Block) {
	r := &t.region
	r.targets, r.blocks = r.targets[:0], r.blocks[:0]
	t.solver.Run(t.graph.Len(), y, func(b cfg.Block) []cfg.Block {
		start := len(r.blocks)
		for _, w := range t.graph.Succs(b) {
			if t.tour.reachable(w) {
				r.targets = append(r.targets, w)
			} else {
				r.blocks = append(r.blocks, w)
			}
		}
		return r.blocks[start:]
	})
	t.setIdom(y, x)
	t.tour.appendLeaf(y, x)
	t.linkSolution()
	t.tour.relabel(opening(y), closing(y), 2*t.solver.Len())

	// An insertion looks only at a subtree that does not hold x, so it cannot
	// see the exits that are still to come.
	for i := 0; i < len(r.targets) && !t.budget.spent(); i++ {
		t.insertReachable(x, r.targets[i])
	}
}

// bury handles the loss of the last way from x into y, and so into its subtree.
func (t *Tree) bury(x, y cfg.Block) {
	r := &t.region
	r.blocks = r.blocks[:0]
	for k := opening(y); k != closing(y); k = t.tour[k].next {
		if k.opens() {
			r.blocks = append(r.blocks, k.block())
		}
	}
	t.tour.cut(opening(y), closing(y))
	for _, b := range r.blocks {
		t.setIdom(b, cfg.None)
		t.tour.forget(b)
	}

	t.collectTargets(x)
	if len(r.targets) > 1 {
		t.imagineEdges(x)
	}
	for i := 0; i < len(r.targets) && !t.budget.spent(); i++ {
		r.pending.Remove(r.targets[i])
		t.mendHint(r.targets[i])
		t.deleteReachable(r.targets[i])
	}
	r.dying = false
}

// collectTargets finds where the dead blocks led, apart from x's dominators.
func (t *Tree) collectTargets(x cfg.Block) {
	r := &t.region
	r.targets = r.targets[:0]
	r.pending.Clear(t.graph.Len())
	for _, b := range r.blocks {
		for _, w := range t.graph.Succs(b) {
			if t.tour.reachable(w) && !t.tour.dominates(w, x) && r.pending.Add(w) {
				r.targets = append(r.targets, w)
			}
		}
	}
}

// imagineEdges gives each target an edge from x, for which the tree is right,
// to be taken away one at a time. Only backward searches need to see these
// edges: forward scans stay within affected subtrees, and x is in none.
func (t *Tree) imagineEdges(x cfg.Block) {
	r := &t.region
	if missing := t.graph.Len() - len(r.start); missing > 0 {
		r.start = append(r.start, make([]int32, missing)...)
	}
	r.dying, r.preds = true, r.preds[:0]
	for _, w := range r.targets[1:] {
		r.start[w] = int32(len(r.preds))
		r.preds = append(append(r.preds, t.graph.Preds(w)...), x)
	}
}

// preds returns the predecessors of b as a deletion must see them.
func (t *Tree) preds(b cfg.Block) []cfg.Block {
	return t.region.amend(b, t.graph.Preds(b))
}

// amend adds b's imaginary predecessor, if it has one, to its real ones.
func (r *region) amend(b cfg.Block, preds []cfg.Block) []cfg.Block {
	if r.dying && r.pending.Has(b) {
		return r.preds[r.start[b]:][:len(preds)+1]
	}
	return preds
}
