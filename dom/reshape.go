package dom

import "github.com/idom-go/idom/cfg"

// Splits and merges keep the paths of the graph, so they need no search: one
// pair of tokens enters or leaves the tour.

// splitEdge handles u → middle → v.
func (t *Tree) splitEdge(u, middle, v cfg.Block) {
	t.grow()
	if !t.tour.reachable(u) {
		return
	}
	t.setIdom(middle, u)
	if t.idom[v] == u && !t.enteredFromOutside(v) {
		t.setIdom(v, middle)
		t.tour.insert(opening(middle), opening(v))
		t.tour.insert(closing(middle), t.tour[closing(v)].next)
		return
	}
	t.tour.insert(opening(middle), closing(u))
	t.tour.insert(closing(middle), closing(u))
}

// splitBlock handles b → tail, where tail has taken b's successors.
func (t *Tree) splitBlock(b, tail cfg.Block) {
	t.grow()
	if !t.tour.reachable(b) {
		return
	}
	t.handOverChildren(b, tail)
	t.setIdom(tail, b)
	t.tour.insert(opening(tail), t.tour.firstChild(b))
	t.tour.insert(closing(tail), closing(b))
}

// mergeBlocks handles the merge of b into a.
func (t *Tree) mergeBlocks(a, b cfg.Block) {
	if !t.tour.reachable(a) {
		return
	}
	t.handOverChildren(b, a)
	t.setIdom(b, cfg.None)
	t.tour.cut(opening(b), opening(b))
	t.tour.cut(closing(b), closing(b))
	t.tour.forget(b)
}

func (t *Tree) handOverChildren(from, to cfg.Block) {
	for k := t.tour.firstChild(from); k.opens(); k = t.tour.nextSibling(k) {
		t.setIdom(k.block(), to)
	}
}
