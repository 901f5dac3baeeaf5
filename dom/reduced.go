package dom

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/csr"
)

// A reducedGraph is a small graph in which the blocks that a deletion affects have
// the same dominators as in the whole graph. An affected block keeps its
// predecessors. Any other block keeps its idom, so one edge from that idom stands
// for all the paths into it. Only what leads to an affected block is included.
type reducedGraph struct {
	blocks int
	edges  []cfg.Edge // To is a block, and From ends up as a number from search.place
	succs  csr.Lists
}

// solveAffected moves the affected siblings to their new places under c.
func (t *Tree) solveAffected(c cfg.Block, moving []cfg.Block) {
	s, r := &t.search, &t.search.reduced
	t.buildReduced(c, moving)
	r.succs.Build(r.blocks, r.edges)
	t.solver.Run(t.graph, c, func(b cfg.Block) []cfg.Block {
		return r.succs.Of(cfg.Block(s.place.Get(b) - offPath))
	})
	// The solver lists a block after its idom, so each moves to its final place.
	for v, idom := range t.solver.Idoms {
		if s.isAffected(v) && !t.budget.spent() {
			t.moveDown(v, idom)
		}
	}
}

// buildReduced lists the edges of the reduced graph, whose entry is c. It
// climbs from each predecessor until it meets a block that it has already. It
// cannot climb to the parent: c now dominates the predecessor, whose support is
// therefore c or an affected block, and those are included first.
func (t *Tree) buildReduced(c cfg.Block, moving []cfg.Block) {
	s, r := &t.search, &t.search.reduced
	s.place.Clear()
	r.blocks, r.edges = 0, r.edges[:0]
	include := func(b cfg.Block) bool {
		if !s.place.Add(b, offPath+int32(r.blocks)) {
			return false
		}
		r.blocks++
		return true
	}
	include(c)
	for _, v := range moving {
		include(v)
	}
	for _, v := range moving {
		within := t.tour.subtree(v)
		for _, p := range t.preds(v) {
			if at := t.tour.position(p); at == unreached || within.holds(at) {
				continue
			}
			r.edges = append(r.edges, cfg.Edge{From: p, To: v})
			for ; include(p); p = t.idom[p] {
				r.edges = append(r.edges, cfg.Edge{From: t.idom[p], To: p})
			}
		}
	}
	for i, e := range r.edges {
		r.edges[i].From = cfg.Block(s.place.Get(e.From) - offPath)
	}
	t.budget.spend(len(r.edges))
}
