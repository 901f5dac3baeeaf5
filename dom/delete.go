package dom

import "github.com/idom-go/idom/cfg"

// deleteEdge updates the tree for the loss of an edge from x to y.
func (t *Tree) deleteEdge(x, y cfg.Block) {
	t.mendHint(y)
	// An edge back to a dominator lies on no simple path from the entry.
	if !t.tour.reachable(x) || t.tour.dominates(y, x) {
		return
	}
	t.openBudget()
	if t.idom[y] == x && !t.enteredFromOutside(y) {
		t.bury(x, y)
	} else {
		t.deleteReachable(y)
	}
	if t.budget.spent() {
		t.fallBack()
	}
}

// enteredFromOutside reports whether y has a reachable predecessor that it
// does not dominate.
func (t *Tree) enteredFromOutside(y cfg.Block) bool {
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
// A deletion can only make one sibling dominate another, and only among the
// children of d, y's idom. If it does, there is a highest such sibling c, and
// the affected blocks are the siblings that c now dominates, y among them.
//
//	   d              d
//	 / | \            |
//	c  y  v    ⇒      c
//	                 ⋰ ⋱
//	                y   v
func (t *Tree) deleteReachable(y cfg.Block) {
	d := t.idom[y]
	if t.plainlyHasEdge(d, y) {
		return
	}
	t.startSearch(d)
	c := t.highestDominatingSibling(y)
	if c == cfg.None || t.budget.spent() {
		return
	}
	affected := t.dominatedSiblings(y, c)
	switch {
	case t.budget.spent():
	case len(affected) == 1:
		t.moveDown(y, t.commonDominatorOfPreds(y, c))
	default:
		t.solveAffected(c, affected)
	}
}

// highestDominatingSibling returns the highest sibling that now dominates y, or None.
func (t *Tree) highestDominatingSibling(y cfg.Block) cfg.Block {
	s := cfg.None
	if t.isWideJoin(y) {
		s = t.soleSupport(y)
	}
	if s == cfg.None {
		return t.highestCut(y)
	}
	// Every path to y passes s, so y's other dominators among the siblings are s's.
	if !t.plainlyHasEdge(t.idom[y], s) {
		if c := t.highestCut(s); c != cfg.None {
			return c
		}
	}
	return s
}

// dominatedSiblings returns the siblings that c dominates, given that y is
// one. Each of the others is in the frontier of one already found.
func (t *Tree) dominatedSiblings(y, c cfg.Block) []cfg.Block {
	s := &t.search
	s.affected.Clear(t.graph.Len())
	s.safe.Clear(t.graph.Len())
	s.affected.Add(y)
	s.found = append(s.found[:0], y)
	for i := 0; i < len(s.found) && !t.budget.spent(); i++ {
		t.budget.spend(affectedCharge)
		for _, w := range t.frontierWithin(s.found[i], s.parent, nil) {
			if w != c && !s.affected.Has(w) && !s.safe.Has(w) {
				t.classify(w, c)
			}
		}
	}
	return s.found
}

// commonDominatorOfPreds returns the nearest common dominator of y's reachable
// predecessors outside its subtree: that of the first and last in preorder.
// They all lie in c's subtree.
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
	anchor := closing(idom) // of idom's two ends, the nearer
	if t.tour.position(v) < t.tour.position(idom) {
		anchor = t.tour.firstChild(idom)
	}
	t.setIdom(v, idom)
	t.budget.spend(t.tour.moveBefore(v, anchor))
}
