package loop

import (
	"slices"

	"github.com/idom-go/idom/cfg"
)

// MakePreheader returns the loop's [Loop.Preheader], and adds one if there is none. Each edge into the
// loop then leads to that block instead, and keeps its index. For code with phis, see MakePreheader in package ssa.
//
//	p  q             p  q
//	 \ |              \ |
//	 header ←┐   ⇒   preheader
//	                    |
//	                 header ←┐
//
// It returns [cfg.None] for an irreducible loop, and for one that the graph's entry heads.
func (l *Loop) MakePreheader() cfg.Block {
	g, tree, header := l.forest.graph, l.forest.tree, l.Header()
	if !l.natural() || header == g.Entry() {
		return cfg.None
	}
	arcs := slices.DeleteFunc(g.ArcsInto(header), func(a cfg.Arc) bool {
		return !tree.Reachable(a.From) || tree.Dominates(header, a.From)
	})
	if len(arcs) == 1 && len(g.Succs(arcs[0].From)) == 1 {
		return arcs[0].From
	}
	preheader := g.SplitArc(arcs[0])
	for _, a := range arcs[1:] {
		g.RedirectArc(a, preheader)
	}
	return preheader
}
