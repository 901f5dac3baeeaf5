package dom

import "github.com/idom-go/idom/cfg"

// insertEdge updates the tree for a new edge from x to y.
func (t *Tree) insertEdge(x, y cfg.Block) {
	if !t.tour.reachable(x) {
		return
	}
	t.openBudget()
	if t.tour.reachable(y) {
		t.insertReachable(x, y)
	} else {
		t.revive(x, y)
	}
	if t.budget.spent() {
		t.fallBack()
	}
}

// insertReachable handles an edge between two reachable blocks.
//
// Let z be their nearest common dominator, and c its child on the way to y.
// Every affected block becomes a child of z (Ramalingam and Reps), and they are
// the closure of y under the part of the frontier that lies strictly below c
// (Sreedhar, Gao and Lee).
//
//	  z               z
//	 / \            / | \
//	x   c    ⇒     x  y  c
//	    ⋮                ⋮
//	    y
func (t *Tree) insertReachable(x, y cfg.Block) {
	if t.idom[y] == cfg.None || t.tour.dominates(t.idom[y], x) {
		return
	}
	c := t.branchToward(y, x)

	s := &t.search
	s.affected.Clear(t.graph.Len())
	s.affected.Add(y)
	s.queue.Clear()
	if s.queue.Compare == nil {
		s.queue.Compare = t.compare
	}
	s.queue.Push(y)
	s.found = s.found[:0]
	for s.queue.Len() > 0 {
		t.budget.spend(affectedCharge)
		if t.budget.spent() {
			return
		}
		v := s.queue.Pop()
		s.found = append(s.found, v)
		for _, w := range t.frontierWithin(v, c, s.affected.Has) {
			if s.affected.Add(w) {
				s.queue.Push(w)
			}
		}
	}

	// Inner blocks leave first, so the stretches that move are disjoint.
	z := t.idom[c]
	for _, v := range s.found {
		t.setIdom(v, z)
		t.budget.spend(t.tour.moveBefore(v, opening(c)))
	}
}

// branchToward returns the highest dominator of y that does not dominate x,
// given that y's idom does not. Either block may be far below it, so it climbs
// from both in step.
func (t *Tree) branchToward(y, x cfg.Block) cfg.Block {
	atX, atY := t.tour.position(x), t.tour.position(y)
	c := t.idom[y]
	for z := x; !t.tour.subtree(t.idom[c]).holds(atX); c, z = t.idom[c], t.idom[z] {
		if t.tour.subtree(z).holds(atY) {
			return t.childAbove(c, z)
		}
		t.budget.spend(1)
	}
	return c
}

// frontierWithin is frontier for an update, which has no use for v itself in the
// result. That is valid until the next call.
func (t *Tree) frontierWithin(v, top cfg.Block, known func(cfg.Block) bool) []cfg.Block {
	var steps int
	t.search.frontier, steps = t.frontier(t.search.frontier[:0], v, top, v, known)
	t.budget.spend(steps)
	return t.search.frontier
}
