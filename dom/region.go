package dom

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/marks"
)

// A region is the set of blocks that one edge x → y makes reachable or
// unreachable. All ways into it pass through that edge, so to the rest of the
// graph an exit from the region to w is as good as an edge x → w. Both cases
// therefore reduce to one ordinary update for each target of an exit, which is
// option (b) of the paper's Section 2.1 and a form of option (a) of Section 2.2.
type region struct {
	targets []cfg.Block // where the exits lead
	blocks  []cfg.Block // a new region's successor lists without the exits, or a dead region's blocks

	// While a region dies, the targets that still count x as a predecessor.
	pending marks.Table[cfg.Block] // 1 + where the target's list starts in preds
	virtual bool                   // whether preds is in use, which takes two targets or more
	preds   []cfg.Block            // for each target, its predecessors and then x
}

// insertUnreachable handles an edge from x to y, which was unreachable.
//
// The region can be entered only at y, so x is y's idom, and the dominators within
// the region are those of the region alone, taken as a graph with the entry y.
func (t *Tree) insertUnreachable(x, y cfg.Block) {
	r := &t.region
	r.targets, r.blocks = r.targets[:0], r.blocks[:0]
	t.solver.Run(t.graph, y, func(b cfg.Block) []cfg.Block {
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

	// The graph has all the exits already, but the tree learns of them one by one.
	// That is safe: an insertion from x reads only the edges out of a subtree that
	// does not hold x, and so none of the region's, which hangs below x.
	for i, w := range r.targets {
		if !t.insertReachable(x, w) {
			t.fallBack(x, r.targets[i:]...)
			return
		}
	}
}

// deleteUnreachable handles the loss of the last way from x into y.
//
// The blocks that become unreachable are exactly those that y dominated, so its
// subtree leaves the tree. Any other affected block is reached from y (Lemma 2.7),
// and so through an exit of the subtree. With an edge from x in place of each exit
// the remaining tree would be right, so it is enough to delete those edges in turn.
// Their targets stay reachable, since y did not dominate them.
func (t *Tree) deleteUnreachable(x, y cfg.Block) {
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
		t.tour.markUnreachable(b)
	}

	t.collectTargets(x)
	if len(r.targets) > 1 {
		t.addVirtualEdges(x)
	}
	for i, w := range r.targets {
		r.pending.Set(w, 0)
		t.refreshHint(w)
		if t.hasEdgeIfCheap(x, w) { // a parallel edge stays, as when an empty block is bypassed
			continue
		}
		d := t.idom[w]
		t.deleteReachable(w)
		if t.budget.spent() {
			t.fallBack(d, r.targets[i+1:]...)
			break
		}
	}
	r.virtual = false
}

// collectTargets finds where the dead blocks led, apart from x's dominators: an
// edge from x to one of those would not matter.
func (t *Tree) collectTargets(x cfg.Block) {
	r := &t.region
	r.targets = r.targets[:0]
	r.pending.Clear()
	for _, b := range r.blocks {
		for _, w := range t.graph.Succs(b) {
			if t.tour.reachable(w) && !t.tour.dominates(w, x) && r.pending.Add(w, 1) {
				r.targets = append(r.targets, w)
			}
		}
	}
}

// addVirtualEdges makes the searches see an edge from x to each target that has
// not had its turn. The first target needs none, as its turn comes at once.
//
// Only the backward searches need to see these edges. The scans for a wide join
// look for edges into the current target, whose virtual edge is gone. Frontiers
// are taken of affected subtrees, and x is in none: no simple path to x uses an
// edge out of x, so x gains no dominator.
func (t *Tree) addVirtualEdges(x cfg.Block) {
	r := &t.region
	r.virtual, r.preds = true, r.preds[:0]
	for _, w := range r.targets[1:] {
		r.pending.Set(w, int32(1+len(r.preds)))
		r.preds = append(append(r.preds, t.graph.Preds(w)...), x)
	}
}

// preds returns the predecessors of b as a deletion must see them.
func (t *Tree) preds(b cfg.Block) []cfg.Block {
	return t.region.withVirtualEdge(b, t.graph.Preds(b))
}

// withVirtualEdge adds b's virtual predecessor, if it has one, to its real ones.
func (r *region) withVirtualEdge(b cfg.Block, preds []cfg.Block) []cfg.Block {
	if r.virtual {
		if start := r.pending.Get(b); start != 0 {
			return r.preds[start-1:][:len(preds)+1]
		}
	}
	return preds
}
