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
	c, atX := y, t.tour.position(x)
	for t.idom[c] != cfg.None && !t.tour.subtree(t.idom[c]).holds(atX) {
		c = t.idom[c]
		t.budget.spend(1)
	}
	if c == y {
		return
	}

	s := &t.search
	s.affected.Clear(t.graph.Len())
	s.affected.Add(y)
	if s.queue.Clear(); s.queue.Compare == nil {
		s.queue.Compare = t.compare
	}
	s.queue.Push(y)
	s.found = s.found[:0]
	for s.queue.Len() > 0 {
		if t.budget.spend(affectedCharge); t.budget.spent() {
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

// frontierWithin is frontier for an update. The result is valid until the next call.
func (t *Tree) frontierWithin(v, top cfg.Block, known func(cfg.Block) bool) []cfg.Block {
	var steps int
	t.search.frontier, steps = t.frontier(t.search.frontier[:0], v, top, known)
	t.budget.spend(steps)
	return t.search.frontier
}
