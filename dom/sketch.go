package dom

import (
	"slices"

	"github.com/idom-go/idom/cfg"
)

// A sketch is a small graph with the same dominators, for the blocks that a
// deletion affects, as the whole graph. It is their backward closure, in which
// an affected block keeps its predecessors and any other has just its idom.
type sketch struct {
	blocks  []cfg.Block
	edges   []cfg.Edge
	ends    []int32 // by slot: where the block's successors end in targets
	targets []cfg.Block
}

// solveAffected moves the affected siblings to their new places under c.
func (t *Tree) solveAffected(c cfg.Block, affected []cfg.Block) {
	s, k := &t.search, &t.search.sketch
	t.drawSketch(c, affected)
	k.groupEdges(s.slot)
	t.solver.Run(t.graph.Len(), c, func(b cfg.Block) []cfg.Block {
		return k.targets[k.ends[s.slot[b]]:k.ends[s.slot[b]+1]]
	})
	for i := 1; i < t.solver.Len() && !t.budget.spent(); i++ {
		if v, idom := t.solver.At(i); s.affected.Has(v) {
			t.moveDown(v, idom)
		}
	}
}

func (t *Tree) drawSketch(c cfg.Block, affected []cfg.Block) {
	s, k := &t.search, &t.search.sketch
	s.seen.Clear(t.graph.Len())
	k.blocks, k.edges = k.blocks[:0], k.edges[:0]
	include := func(b cfg.Block) bool {
		if !s.seen.Add(b) {
			return false
		}
		s.slot[b] = int32(len(k.blocks))
		k.blocks = append(k.blocks, b)
		return true
	}
	include(c)
	for _, v := range affected {
		include(v)
	}
	for _, v := range affected {
		within := t.tour.subtree(v)
		for _, p := range t.preds(v) {
			if at := t.tour.position(p); at == unreached || within.holds(at) {
				continue
			}
			k.edges = append(k.edges, cfg.Edge{From: p, To: v})
			for ; include(p); p = t.idom[p] {
				k.edges = append(k.edges, cfg.Edge{From: t.idom[p], To: p})
			}
		}
	}
	t.budget.spend(len(k.edges))
}

// groupEdges sorts the edges by source, so that the successors of the block in
// slot i are targets[ends[i]:ends[i+1]].
func (k *sketch) groupEdges(slot []int32) {
	n := len(k.blocks) + 2
	k.ends = slices.Grow(k.ends[:0], n)[:n]
	k.targets = slices.Grow(k.targets[:0], len(k.edges))[:len(k.edges)]
	clear(k.ends)
	for _, e := range k.edges {
		k.ends[slot[e.From]+2]++
	}
	for i := 1; i < n; i++ {
		k.ends[i] += k.ends[i-1]
	}
	for _, e := range k.edges {
		end := &k.ends[slot[e.From]+1]
		k.targets[*end] = e.To
		*end++
	}
}
