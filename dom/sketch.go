package dom

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/csr"
)

// A sketch is a small graph with the same dominators, for the blocks that a
// deletion affects, as the whole graph. It is their backward closure, in which
// an affected block keeps its predecessors and any other has just its idom.
type sketch struct {
	blocks int
	edges  []cfg.Edge // from a slot to a block
	succs  csr.Lists
}

// solveAffected moves the affected siblings to their new places under c.
func (t *Tree) solveAffected(c cfg.Block, affected []cfg.Block) {
	s, k := &t.search, &t.search.sketch
	t.drawSketch(c, affected)
	k.succs.Build(k.blocks, k.edges)
	t.solver.Run(t.graph.Len(), c, func(b cfg.Block) []cfg.Block {
		return k.succs.Of(cfg.Block(s.slot[b]))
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
	k.blocks, k.edges = 0, k.edges[:0]
	include := func(b cfg.Block) bool {
		if !s.seen.Add(b) {
			return false
		}
		s.slot[b] = int32(k.blocks)
		k.blocks++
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
	for i, e := range k.edges {
		k.edges[i].From = cfg.Block(s.slot[e.From])
	}
	t.budget.spend(len(k.edges))
}
