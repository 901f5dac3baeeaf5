package dom

import (
	"iter"
	"slices"

	"github.com/idom-go/idom/cfg"
)

// ArcDominates reports whether every path from the entry to b takes the edge a. Then what the
// branch of a tests has had that outcome, the last time that it ran before b.
// Of two parallel edges, neither dominates anything. It looks at the edges into the target of a.
func (t *Tree) ArcDominates(a cfg.Arc, b cfg.Block) bool {
	to := t.graph.Target(a)
	return t.Dominates(to, b) && t.Idom(to) == a.From && t.hasOneWayIn(to)
}

// Guards yields the edges that dominate b and leave a block with several, from the nearest up.
// They are the outcomes that b is sure of, and the first is that of the branch that controls it.
// For a block that is reached in several ways, as after "if x || y", see ControllingArcs in package df.
func (t *Tree) Guards(b cfg.Block) iter.Seq[cfg.Arc] {
	return func(yield func(cfg.Arc) bool) {
		for to := range t.Dominators(b) {
			from := t.idom[to]
			if from == cfg.None || len(t.graph.Succs(from)) < 2 || !t.hasOneWayIn(to) {
				continue
			}
			if !yield(cfg.Arc{From: from, Index: slices.Index(t.graph.Succs(from), to)}) {
				return
			}
		}
	}
}

// hasOneWayIn reports whether just one edge can take control to b for the first time. That is one from its idom.
func (t *Tree) hasOneWayIn(b cfg.Block) bool {
	ways := 0
	for _, pred := range t.graph.Preds(b) {
		if t.Reachable(pred) && !t.Dominates(b, pred) {
			ways++
		}
		if ways > 1 {
			return false
		}
	}
	return true
}
