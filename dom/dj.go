package dom

import (
	"iter"

	"github.com/idom-go/idom/cfg"
)

// A DJEdge is an edge of the DJ-graph of Sreedhar and Gao: the dominator tree,
// plus the edges of the graph that the tree does not have. The DJ-graph holds
// the reachable blocks. It is a view of the tree, so it is always current.
type DJEdge struct {
	From, To cfg.Block
	Kind     DJKind
}

// A DJKind classifies an edge of the DJ-graph.
type DJKind uint8

const (
	DEdge     DJKind = iota // From is the idom of To; the graph need not have this edge
	BackEdge                // a J-edge to a dominator of From
	CrossEdge               // any other J-edge
)

func (k DJKind) String() string { return [...]string{"D", "back", "cross"}[k] }

// DJEdges yields every edge of the DJ-graph, by source block.
func (t *Tree) DJEdges() iter.Seq[DJEdge] {
	return func(yield func(DJEdge) bool) {
		for b := range t.graph.Blocks() {
			for e := range t.DJEdgesFrom(b) {
				if !yield(e) {
					return
				}
			}
		}
	}
}

// DJEdgesFrom yields the D-edges out of b, and then its J-edges, parallel ones included.
func (t *Tree) DJEdgesFrom(b cfg.Block) iter.Seq[DJEdge] {
	return func(yield func(DJEdge) bool) {
		for child := range t.Children(b) {
			if !yield(DJEdge{b, child, DEdge}) {
				return
			}
		}
		for _, succ := range t.graph.Succs(b) {
			if !t.yieldJEdge(b, succ, yield) {
				return
			}
		}
	}
}

// DJEdgesInto yields the D-edge into b, and then its J-edges, parallel ones included.
func (t *Tree) DJEdgesInto(b cfg.Block) iter.Seq[DJEdge] {
	return func(yield func(DJEdge) bool) {
		if idom := t.Idom(b); idom != cfg.None && !yield(DJEdge{idom, b, DEdge}) {
			return
		}
		for _, pred := range t.graph.Preds(b) {
			if !t.yieldJEdge(pred, b, yield) {
				return
			}
		}
	}
}

// yieldJEdge yields the graph's edge from u to v if that is a J-edge.
func (t *Tree) yieldJEdge(u, v cfg.Block, yield func(DJEdge) bool) bool {
	if !t.tour.reachable(u) || t.idom[v] == u {
		return true
	}
	kind, updates := CrossEdge, t.stats.Updates
	if t.tour.dominates(v, u) {
		kind = BackEdge
	}
	if !yield(DJEdge{u, v, kind}) {
		return false
	}
	t.mustBeUnedited(updates)
	return true
}
