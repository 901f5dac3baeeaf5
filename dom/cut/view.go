package cut

import (
	"cmp"
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
)

// A view is the dominator trees of some edges and of their reverse. One pair
// serves every component: vertex 0 leads to the root of each, and block b is
// vertex b+1.
type view struct{ forward, backward *dom.Tree }

const start cfg.Block = 0

func vertex(b cfg.Block) cfg.Block { return b + 1 }
func block(v cfg.Block) cfg.Block  { return v - 1 }

func newView(blocks int, roots []cfg.Block, edges []cfg.Edge) *view {
	var forward, backward []cfg.Edge
	for _, root := range roots {
		link := cfg.Edge{From: start, To: vertex(root)}
		forward, backward = append(forward, link), append(backward, link)
	}
	for _, e := range edges {
		u, v := vertex(e.From), vertex(e.To)
		forward, backward = append(forward, cfg.Edge{From: u, To: v}), append(backward, cfg.Edge{From: v, To: u})
	}
	return &view{dom.New(cfg.New(blocks+1, start, forward...)), dom.New(cfg.New(blocks+1, start, backward...))}
}

func (w *view) trees() [2]*dom.Tree { return [2]*dom.Tree{w.forward, w.backward} }

// An edit is (*cfg.Graph).AddEdge or RemoveEdge.
type edit func(g *cfg.Graph, u, v cfg.Block)

var add, remove edit = (*cfg.Graph).AddEdge, (*cfg.Graph).RemoveEdge

func (w *view) editEdge(do edit, u, v cfg.Block) {
	do(w.forward.Graph(), vertex(u), vertex(v))
	do(w.backward.Graph(), vertex(v), vertex(u))
}

func (w *view) editRoot(do edit, b cfg.Block) {
	for _, tree := range w.trees() {
		do(tree.Graph(), start, vertex(b))
	}
}

// onLoss calls f with each block that an edit cuts off from its root, or its root from it.
func (w *view) onLoss(f func(cfg.Block)) {
	for _, tree := range w.trees() {
		tree.Follow(func(_ cfg.Edit, changes []dom.Change) {
			for _, c := range changes {
				if c.New == cfg.None {
					f(block(c.Block))
				}
			}
		})
	}
}

// separates reports whether b is no root, and dominates another block in either tree.
func (w *view) separates(b cfg.Block) bool {
	for _, tree := range w.trees() {
		for range tree.Children(vertex(b)) {
			return tree.Idom(vertex(b)) != start
		}
	}
	return false
}

// soleWayIn returns the source of the edge that every path to v takes, or None
// if there is no such edge into v: each other edge into it must come from below it.
func soleWayIn(tree *dom.Tree, v cfg.Block) cfg.Block {
	source := cfg.None
	for _, pred := range tree.Graph().Preds(v) {
		if tree.Reachable(pred) && !tree.Dominates(v, pred) {
			if source != cfg.None || pred == start {
				return cfg.None
			}
			source = pred
		}
	}
	return source
}

func (w *view) isBridge(u, v cfg.Block) bool {
	return soleWayIn(w.forward, vertex(v)) == vertex(u) || soleWayIn(w.backward, vertex(u)) == vertex(v)
}

func (w *view) bridges() (bridges []cfg.Edge) {
	for v := range w.forward.Graph().Blocks() {
		if u := soleWayIn(w.forward, v); u != cfg.None {
			bridges = append(bridges, cfg.Edge{From: block(u), To: block(v)})
		}
		if u := soleWayIn(w.backward, v); u != cfg.None {
			bridges = append(bridges, cfg.Edge{From: block(v), To: block(u)})
		}
	}
	slices.SortFunc(bridges, func(a, b cfg.Edge) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) })
	return slices.Compact(bridges)
}
