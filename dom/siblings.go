package dom

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/marks"
	"github.com/idom-go/idom/internal/algo/preorder"
)

// A deletion searches backward among the children of one parent. A predecessor
// stands for its support: the child above it, or the parent itself.
//
// Each block has a hint, the index of the predecessor to try first. Good hints
// lead straight to the parent. Bad ones cost time and nothing else, so edits
// need not maintain them.
type search struct {
	parent cfg.Block
	stack  []visit
	path   []cfg.Block
	seen   marks.Set[cfg.Block]
	onPath marks.Set[cfg.Block]
	slot   []int32 // by block: its index in path, or in the sketch

	hints     []int32
	distance  []int32 // by block: from the entry, when the hints were last renewed
	wandering int     // steps of long searches since then

	affected marks.Set[cfg.Block]
	safe     marks.Set[cfg.Block] // siblings known not to be affected
	found    []cfg.Block          // the affected blocks
	frontier []cfg.Block
	queue    preorder.Queue
	sketch   sketch
}

// A visit is a block on the stack of a depth-first search.
type visit struct {
	block cfg.Block
	tried int32 // predecessors, counted from the hint
}

func (t *Tree) startSearch(parent cfg.Block) {
	s := &t.search
	s.parent = parent
	if missing := t.graph.Len() - len(s.hints); missing > 0 {
		s.hints = append(s.hints, make([]int32, missing)...)
		s.slot = append(s.slot, make([]int32, max(0, len(s.hints)-len(s.slot)))...)
	}
	if s.wandering > t.graph.Len()+t.graph.NumEdges() {
		t.renewHints()
	}
}

// Most supports are found within this many steps, without the help of a third way.
const shortClimb = 32

// support returns the child of parent that strictly dominates p. It climbs from
// p and runs along the children in step, as either may be long. If both are, it
// runs back from the last child as well.
func (t *Tree) support(p, parent cfg.Block) cfg.Block {
	idom, order := t.idom, t.tour
	at, back := order.position(p), closing(parent)
	for k, steps := order.firstChild(parent), 0; ; k, steps = order.nextSibling(k), steps+1 {
		p = idom[p]
		switch {
		case idom[p] == parent:
		case at < order[k|1].label:
			p = k.block()
		case steps < shortClimb:
			continue
		default:
			back = opening(order[back].prev.block())
			if at < order[back].label {
				continue
			}
			p = back.block()
		}
		t.budget.spend(steps)
		return p
	}
}

// advance takes the search one edge further. It returns the support of the
// next predecessor of the block on top of the stack, dropping blocks that have
// none left, or None when the stack is empty or the budget spent.
func (t *Tree) advance() cfg.Block {
	s := &t.search
	for ; len(s.stack) > 0 && !t.budget.spent(); s.stack = s.stack[:len(s.stack)-1] {
		top := &s.stack[len(s.stack)-1]
		preds := t.region.amend(top.block, t.graph.Preds(top.block))
		count, hint := int32(len(preds)), s.hints[top.block]
		if hint >= count {
			hint, s.hints[top.block] = 0, 0
		}
		for top.tried < count {
			i := hint + top.tried
			if i >= count {
				i -= count
			}
			top.tried++
			t.budget.spend(1)
			switch p := preds[i]; {
			case t.idom[p] == s.parent || p == s.parent:
				return p
			case t.idom[p] != cfg.None:
				return t.support(p, s.parent)
			}
		}
	}
	return cfg.None
}

// learn makes each block on the stack try first what has just worked.
func (t *Tree) learn() {
	s := &t.search
	for _, v := range s.stack {
		if v.tried > 1 {
			s.hints[v.block] = (s.hints[v.block] + v.tried - 1) % int32(len(t.preds(v.block)))
		}
	}
}

// highestCut returns the sibling nearest the parent that lies on every path
// from the parent to y, or None if there is none.
//
// Such a sibling is on any one path, so find one, and then look for ways
// around its blocks. The path is numbered from y, and reach is the highest
// index to which some way leads from a lower one. If the blocks below reach
// offer no way past it, it is a cut.
func (t *Tree) highestCut(y cfg.Block) cfg.Block {
	s, before := &t.search, t.budget.left
	if !t.findPath(y) {
		return cfg.None
	}
	s.seen.Clear(t.graph.Len())
	s.onPath.Clear(t.graph.Len())
	for i, b := range s.path {
		s.onPath.Add(b)
		s.slot[b] = int32(i)
	}

	// The first predecessor of each block on the path is the path itself.
	s.stack = append(s.stack[:0], visit{y, 1})
	cut, reach := cfg.None, int32(1)
	for int(reach) < len(s.path) && !t.budget.spent() {
		past := reach
		switch b := t.advance(); {
		case b == s.parent:
			past = int32(len(s.path))
		case b == cfg.None:
			cut, past = s.path[reach], reach+1
			before -= affectedCharge
			t.budget.spend(affectedCharge) // each cut but the highest is affected
		case s.onPath.Has(b):
			past = s.slot[b]
		case s.seen.Add(b):
			s.stack = append(s.stack, visit{block: b})
		}
		for ; reach < past; reach++ {
			s.stack = append(s.stack, visit{s.path[reach], 1})
		}
	}
	if !t.budget.spent() {
		s.noteLength(before - t.budget.left)
	}
	return cut
}

// findPath sets path to a chain of siblings from y back to a successor of the
// parent. It fails only if the budget runs out.
func (t *Tree) findPath(y cfg.Block) bool {
	s := &t.search
	s.seen.Clear(t.graph.Len())
	s.seen.Add(y)
	s.stack = append(s.stack[:0], visit{block: y})
	for b := t.advance(); b != s.parent; b = t.advance() {
		if b == cfg.None {
			return false
		}
		if s.seen.Add(b) {
			s.stack = append(s.stack, visit{block: b})
		}
	}
	t.learn()
	s.path = s.path[:0]
	for _, v := range s.stack {
		s.path = append(s.path, v.block)
	}
	return true
}

// classify decides whether c dominates its sibling w, by a search that avoids
// c. If that reaches the parent, the blocks on its way are safe. If not, every
// block that it saw is affected.
func (t *Tree) classify(w, c cfg.Block) {
	s := &t.search
	known := len(s.found)
	s.affected.Add(w)
	s.found = append(s.found, w)
	s.stack = append(s.stack[:0], visit{block: w})
	for b := t.advance(); b != cfg.None; b = t.advance() {
		switch {
		case b == s.parent || s.safe.Has(b):
			for _, v := range s.found[known:] {
				s.affected.Remove(v)
			}
			s.found = s.found[:known]
			for _, v := range s.stack {
				s.safe.Add(v.block)
			}
			t.learn()
			return
		case b != c && s.affected.Add(b):
			s.found = append(s.found, b)
			s.stack = append(s.stack, visit{block: b})
		}
	}
}
