package dom

import "github.com/idom-go/idom/cfg"

// insertEdge updates the tree for a new edge from x to y.
func (t *Tree) insertEdge(x, y cfg.Block) {
	// No path from the entry can use an edge out of an unreachable block.
	if !t.tour.reachable(x) {
		return
	}
	t.openBudget()
	switch {
	case !t.tour.reachable(y):
		t.insertUnreachable(x, y)
	case !t.insertReachable(x, y):
		t.fallBack(x, y)
	}
}

// insertReachable handles an edge from x to y, which are both reachable. If the
// budget runs out it changes nothing, and reports false.
//
// Let z be their nearest common dominator, and c its child on the way to y. Every
// affected block becomes a child of z (Lemma 2.4):
//
//	  z               z
//	 / \            / | \
//	x   c    ⇒     x  y  c
//	    ⋮                ⋮
//	    y
//
// A block v is affected if and only if it lies strictly below c, and a path leads
// from y to v through blocks no shallower than v (Lemma 2.5): with the new edge,
// that path avoids v's idom. Such a path can leave the subtree of an affected
// block only for a block in its frontier. So no depths are needed: the affected
// blocks are y, the blocks strictly below c in y's frontier, those in their
// frontiers, and so on.
func (t *Tree) insertReachable(x, y cfg.Block) (done bool) {
	// If y is the entry, or the edge starts in the subtree of y's parent, the
	// parent property still holds, and so the tree is right (Theorem 2.2).
	if t.idom[y] == cfg.None || t.tour.dominates(t.idom[y], x) {
		return true
	}
	c := t.branchToward(y, x)

	// The queue yields the block that is last in preorder, and a frontier never
	// leads strictly into a subtree from outside. So an affected block comes
	// before those above it, whose scans can then skip its subtree.
	s := &t.search
	s.verdict.Clear()
	s.verdict.Add(y, affected)
	s.queue.Clear()
	s.queue.Push(y)
	s.found = s.found[:0]
	for s.queue.Len() > 0 {
		t.budget.spend(chargeFor(len(s.found)))
		if t.budget.spent() {
			return false
		}
		v := s.queue.Pop()
		s.found = append(s.found, v)
		for _, w := range t.frontierWithin(v, c, s.isAffected) {
			if s.verdict.Add(w, affected) {
				s.queue.Push(w)
			}
		}
	}

	// The search needed the old tree, so blocks move only now. Inner ones leave
	// first, so the stretches of the tour that move are disjoint.
	z := t.idom[c]
	for _, v := range s.found {
		t.setIdom(v, z)
		t.budget.spend(t.tour.moveBefore(v, opening(c)))
	}
	return true
}

// branchToward returns the highest dominator of y that does not dominate x,
// given that y's idom does not. Either block may be far below it, so it climbs
// from both in step, until one climb reaches their nearest common dominator.
func (t *Tree) branchToward(y, x cfg.Block) cfg.Block {
	atX, atY := t.tour.position(x), t.tour.position(y)
	c := t.idom[y]
	for overX := x; !t.tour.subtree(t.idom[c]).holds(atX); c, overX = t.idom[c], t.idom[overX] {
		if t.tour.subtree(overX).holds(atY) {
			return t.childAbove(c, overX)
		}
		t.budget.spend(1)
	}
	return c
}

// frontierWithin returns the blocks of v's frontier that lie strictly below top,
// and charges the scan to the budget. It may leave out v itself, and what is in the
// frontier of a known block. The result is valid until the next call.
func (t *Tree) frontierWithin(v, top cfg.Block, known func(cfg.Block) bool) []cfg.Block {
	var steps int
	t.search.frontier, steps = t.frontier(t.search.frontier[:0], v, top, v, known)
	t.budget.spend(steps)
	return t.search.frontier
}
