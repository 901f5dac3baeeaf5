package dom

import "github.com/idom-go/idom/cfg"

// Splits and merges keep the paths of the graph, so they need no search: one
// pair of tokens enters or leaves the tour.

// splitEdge handles u → middle → v. The only predecessor of middle is u, which is
// therefore its idom. If the edge was the only way into v, middle comes between
// u and v in the tree. Otherwise it dominates nothing else, and is a leaf.
func (t *Tree) splitEdge(u, middle, v cfg.Block) {
	t.grow()
	if !t.tour.reachable(u) {
		return
	}
	t.setIdom(middle, u)
	if t.idom[v] == u && !t.hasProperSupport(v) {
		t.setIdom(v, middle)
		t.tour.insert(opening(middle), opening(v))
		t.tour.insert(closing(middle), t.tour[closing(v)].next)
		return
	}
	t.tour.insert(opening(middle), closing(u))
	t.tour.insert(closing(middle), closing(u))
}

// splitBlock handles b → tail, where tail has taken b's successors. Every path
// that goes on from b now passes tail, so tail takes b's children too.
func (t *Tree) splitBlock(b, tail cfg.Block) {
	t.grow()
	if !t.tour.reachable(b) {
		return
	}
	t.reparentChildren(b, tail)
	t.setIdom(tail, b)
	t.tour.insert(opening(tail), t.tour.firstChild(b))
	t.tour.insert(closing(tail), closing(b))
}

// mergeBlocks handles the merge of b into a. The only edge out of a led to b, so
// b was its only child, and a takes b's children.
func (t *Tree) mergeBlocks(a, b cfg.Block) {
	if !t.tour.reachable(a) {
		return
	}
	t.reparentChildren(b, a)
	t.setIdom(b, cfg.None)
	t.tour.cut(opening(b), opening(b))
	t.tour.cut(closing(b), closing(b))
	t.tour.markUnreachable(b)
}

func (t *Tree) reparentChildren(from, to cfg.Block) {
	for k := t.tour.firstChild(from); k.opens(); k = t.tour.nextSibling(k) {
		t.setIdom(k.block(), to)
	}
}
