package dom

import (
	"slices"

	"github.com/idom-go/idom/cfg"
)

// A join, such as a shared exit, may have as many predecessors as the function
// has blocks. When they all lie below one sibling, a backward search must look
// at every one to learn that. It is then cheaper to look at the rest of the
// idom's subtree, and see that no edge leads from there to the join.
//
//	   d
//	 / | \
//	q  s  y     Only d and q need a look to show that s dominates y.
//	  ⋰ ⋱
//	 p … p

// A block with no more predecessors than this is no wide join.
const defaultWideJoin = 16

func (t *Tree) isWideJoin(y cfg.Block) bool { return len(t.graph.Preds(y)) > t.wideJoin }

// hasEdgeIfCheap reports whether there is an edge from d to y, if one of the two
// lists is short. If both are long, as between a wide switch and its join, it
// reports false: the search that the edge would spare costs less than the scan.
func (t *Tree) hasEdgeIfCheap(d, y cfg.Block) bool {
	longestScan := scansPerStep * t.wideJoin
	if preds := t.graph.Preds(y); len(preds) <= longestScan {
		return slices.Contains(preds, d)
	}
	succs := t.graph.Succs(d)
	return len(succs) <= longestScan && slices.Contains(succs, y)
}

// A step of a search costs about as much as this many entries of a plain scan.
const scansPerStep = 8

// soleSupport returns the sibling that dominates every way into y, or None if
// there is none.
func (t *Tree) soleSupport(y cfg.Block) cfg.Block {
	d, preds := t.idom[y], t.graph.Preds(y)
	first := t.firstEnteringPred(y)
	if preds[first] == d {
		return cfg.None
	}
	if s := t.childAbove(preds[first], d); !t.hasWayBeside(d, s, y, first) {
		return s
	}
	return cfg.None
}

// hasWayBeside reports whether a way into y starts outside the subtree of d's child
// s, given that all of them start in d's subtree. It reads y's predecessors from
// index first on, and the rest of d's subtree, in turns with a growing allowance.
// So the cost is within a constant of the cheaper.
func (t *Tree) hasWayBeside(d, s, y cfg.Block, first int) bool {
	preds := t.graph.Preds(y)
	within, own := t.tour.subtree(s), t.tour.subtree(y)
	elsewhere := func(p cfg.Block) bool {
		at := t.tour.position(p)
		return at != unreached && !within.holds(at) && !own.holds(at)
	}
	for seen, allowance := 0, t.wideJoin+1; ; allowance *= 4 {
		t.budget.spend(min(allowance, len(preds)) - seen)
		for ; seen < min(allowance, len(preds)); seen++ {
			if elsewhere(preds[(first+seen)%len(preds)]) {
				return true
			}
		}
		if seen == len(preds) {
			return false
		}
		if found, left := t.edgeBeside(d, s, y, allowance); found || left >= 0 {
			return found
		}
	}
}

// firstEnteringPred returns the index of a reachable predecessor of y that y does not
// dominate. It starts at y's hint and leaves the hint there, so that the next
// deletion does not pass the same dead predecessors again.
func (t *Tree) firstEnteringPred(y cfg.Block) int {
	preds, hint := t.graph.Preds(y), &t.search.hints[y]
	i := int(*hint) % len(preds)
	for !t.tour.reachable(preds[i]) || t.tour.dominates(y, preds[i]) {
		i = (i + 1) % len(preds)
		t.budget.spend(1)
	}
	*hint = int32(i)
	return i
}

// edgeBeside looks for an edge into y from the subtree of d, apart from those of
// s and y. It returns what is left of the allowance, which is negative if the
// scan is unfinished.
func (t *Tree) edgeBeside(d, s, y cfg.Block, allowance int) (found bool, left int) {
	left = allowance
	for k := opening(d); k != closing(d) && !found && left >= 0; k = t.tour[k].next {
		switch u := k.block(); {
		case u == s || u == y:
			k = closing(u)
		case k.opens():
			succs := t.graph.Succs(u)
			left -= 1 + len(succs)
			found = left >= 0 && slices.Contains(succs, y)
		}
	}
	t.budget.spend(allowance - max(left, 0))
	return found, left
}

// descendToPreds returns the nearest common dominator of the ways into y, given
// that c dominates them all. It walks down from c toward one of them, until
// another branches off. It gives up, and returns None, once that has cost as
// much as a look at each.
func (t *Tree) descendToPreds(y, c cfg.Block) cfg.Block {
	preds := t.graph.Preds(y)
	first := t.firstEnteringPred(y)
	for start := t.budget.left; c != preds[first]; {
		if start-t.budget.left > len(preds) {
			return cfg.None
		}
		s := t.childAbove(preds[first], c)
		if t.hasWayBeside(c, s, y, first) {
			break
		}
		c = s
	}
	return c
}

// childAbove returns the child of parent that is or dominates p.
func (t *Tree) childAbove(p, parent cfg.Block) cfg.Block {
	if t.idom[p] == parent {
		return p
	}
	return t.childStrictlyAbove(p, parent)
}
