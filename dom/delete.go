package dom

import "github.com/idom-go/idom/cfg"

// deleteEdge updates the tree for the loss of an edge from x to y.
func (t *Tree) deleteEdge(x, y cfg.Block) {
	t.refreshHint(y)
	// An edge out of an unreachable block, or back to a dominator, lies on no
	// simple path from the entry, and those paths alone decide dominance.
	if !t.tour.reachable(x) || t.tour.dominates(y, x) {
		return
	}
	t.openBudget()
	// y becomes unreachable if and only if no way into it is left (Section 2.2).
	// If this edge was the only one, x is y's idom. Testing that first often
	// spares a look at the predecessors.
	if t.idom[y] == x && !t.hasProperSupport(y) {
		t.deleteUnreachable(x, y)
		return
	}
	d := t.idom[y]
	t.deleteReachable(y)
	if t.budget.spent() {
		t.fallBack(d)
	}
}

// hasProperSupport reports whether there is a way into y: an edge from a reachable
// block that y does not dominate.
func (t *Tree) hasProperSupport(y cfg.Block) bool {
	within := t.tour.subtree(y)
	for _, p := range t.graph.Preds(y) {
		if at := t.tour.position(p); at != unreached && !within.holds(at) {
			return true
		}
	}
	return false
}

// deleteReachable handles the loss of an edge into y, which stays reachable.
//
// Only children of d, y's idom, can be affected (Lemma 2.6). To see which, think
// of putting the edge back: by Lemma 2.5, that would lift y and every other
// affected block out of the subtree of a single child c of d. So if no sibling
// now dominates y, nothing has changed. Otherwise c is the one nearest d that
// does, and the affected blocks are the siblings that c now dominates.
// Siblings and subtrees are those of the old tree, and "now" means without the edge.
//
//	   d              d
//	 / | \            |
//	c  y  v    ⇒      c
//	                 ⋰ ⋱
//	                y   v
func (t *Tree) deleteReachable(y cfg.Block) {
	d := t.idom[y]
	// An edge from d to y avoids every sibling.
	if t.hasEdgeIfCheap(d, y) {
		return
	}
	t.startSearch(d)
	c := t.firstDominatingSibling(y)
	if c == cfg.None || t.budget.spent() {
		return
	}
	moving := t.dominatedSiblings(y, c)
	switch {
	case t.budget.spent():
	case len(moving) == 1:
		// Nothing else moves, so the tree is right about y's predecessors, and a
		// block's idom is the nearest common dominator of the ways into it.
		t.moveDown(y, t.commonDominatorOfPreds(y, c))
	default:
		t.solveAffected(c, moving)
	}
}

// firstDominatingSibling returns the sibling of y that now dominates it and that
// a path from their parent meets first, or None if no sibling dominates y.
func (t *Tree) firstDominatingSibling(y cfg.Block) cfg.Block {
	s := cfg.None
	if t.isWideJoin(y) {
		s = t.soleSupport(y)
	}
	if s == cfg.None {
		return t.firstSeparator(y)
	}
	// Every path to y passes s, so y's other dominators among the siblings are s's.
	if !t.hasEdgeIfCheap(t.idom[y], s) {
		if c := t.firstSeparator(s); c != cfg.None {
			return c
		}
	}
	return s
}

// dominatedSiblings returns the siblings that c dominates, given that y is one.
//
// Each of the others used to have a path around c, which must have taken the lost
// edge. From y on, that path still exists, so c dominates every sibling on it, and
// each is in the frontier of the one before. Being in such a frontier is not
// enough, so each candidate is tested.
func (t *Tree) dominatedSiblings(y, c cfg.Block) []cfg.Block {
	s := &t.search
	s.verdict.Clear()
	s.verdict.Add(y, affected)
	s.found = append(s.found[:0], y)
	for i := 0; i < len(s.found) && !t.budget.spent(); i++ {
		t.budget.spend(affectedCharge)
		for _, w := range t.frontierWithin(s.found[i], s.parent, nil) {
			if w != c && s.verdict.Get(w) == unknown {
				t.classify(w, c)
			}
		}
	}
	return s.found
}

// commonDominatorOfPreds returns the nearest common dominator of y's reachable
// predecessors outside its subtree: that of the first and last in preorder.
// They all lie in c's subtree, since c dominates y and no other sibling.
func (t *Tree) commonDominatorOfPreds(y, c cfg.Block) cfg.Block {
	if t.isWideJoin(y) {
		if idom := t.descendToPreds(y, c); idom != cfg.None {
			return idom
		}
	}
	t.budget.spend(len(t.preds(y)))
	within := t.tour.subtree(y)
	first, last := cfg.None, cfg.None
	for _, p := range t.preds(y) {
		at := t.tour.position(p)
		if at == unreached || within.holds(at) {
			continue
		}
		if first == cfg.None || at < t.tour.position(first) {
			first = p
		}
		if last == cfg.None || at > t.tour.position(last) {
			last = p
		}
	}
	return t.nca(first, last)
}

// moveDown makes v a child of idom, which lies in the subtree of a sibling.
func (t *Tree) moveDown(v, idom cfg.Block) {
	// v becomes the first child or the last, whichever jumps over less of the tour.
	anchor := closing(idom)
	if t.tour.position(v) < t.tour.position(idom) {
		anchor = t.tour.firstChild(idom)
	}
	t.setIdom(v, idom)
	t.budget.spend(t.tour.moveBefore(v, anchor))
}
