package dom

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/marks"
	"github.com/idom-go/idom/internal/algo/preorder"
	"github.com/idom-go/idom/internal/algo/slice"
)

// A search holds the state of an update's searches.
//
// A deletion searches backward among the children of one parent. By the parent
// property, a predecessor of such a child is the parent or lies in the subtree of
// a child. That block, the parent or the child, is the edge's support. A path can
// enter a subtree only at its root, and from there reach all of it (Lemma 2.1,
// which needs only the parent property, and so survives the deletion). So the
// search goes straight from a block to the supports of its edges. Then one
// sibling dominates another if and only if it lies on every such chain of
// supports from the other back to the parent.
//
// Each block has a hint, the index of the predecessor to try first. Good hints
// lead straight to the parent. Bad ones cost time and nothing else, so edits
// need not maintain them.
type search struct {
	parent cfg.Block
	stack  []visit
	path   []cfg.Block
	place  marks.Table[cfg.Block] // of the blocks seen: offPath, plus any index in path or in the reduced graph

	hints     []int32 // by block
	distance  []int32 // by block: from the entry, when the hints were last renewed
	longSteps int     // steps of long searches since then

	verdict  marks.Table[cfg.Block] // of the blocks that are known to be affected, or safe
	found    []cfg.Block            // the affected blocks
	frontier []cfg.Block
	queue    preorder.Queue
	reduced  reducedGraph
}

const offPath = 1 // as y is, at the start of the path: neither is an advance along it

// The verdicts.
const (
	unknown = iota
	affected
	safe
)

func (s *search) isAffected(b cfg.Block) bool { return s.verdict.Get(b) == affected }

// A visit is a block on the stack of a depth-first search.
type visit struct {
	block cfg.Block
	tried int32 // predecessors, counted from the hint
}

// startSearch prepares for searches among the children of parent.
func (t *Tree) startSearch(parent cfg.Block) {
	s := &t.search
	s.parent = parent
	if s.longSteps > t.graph.Len()+t.graph.NumEdges() {
		t.renewHints()
	}
}

// Most supports are found within this many steps, so only a longer search also
// goes back from the last child.
const shortClimb = 32

// childStrictlyAbove returns the child of parent that strictly dominates p, given
// that there is one. It climbs from p and runs along the children in step, as
// either may be long. If both are, it runs back from the last child as well.
func (t *Tree) childStrictlyAbove(p, parent cfg.Block) cfg.Block {
	idom, order := t.idom, t.tour
	at, back := order.position(p), closing(parent)
	for k, steps := order.firstChild(parent), 0; ; k, steps = order.nextSibling(k), steps+1 {
		p = idom[p]
		switch {
		case idom[p] == parent: // the climb has arrived
		case at < order[closing(k.block())].label: // this child's subtree holds p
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
	for len(s.stack) > 0 && !t.budget.spent() {
		top := &s.stack[len(s.stack)-1]
		preds := t.region.withVirtualEdge(top.block, t.graph.Preds(top.block))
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
			case t.idom[p] != cfg.None: // p is reachable
				return t.childStrictlyAbove(p, s.parent)
			}
		}
		slice.Pop(&s.stack)
	}
	return cfg.None
}

// updateHints makes each block on the stack try first what has just worked.
func (t *Tree) updateHints() {
	s := &t.search
	for _, v := range s.stack {
		if v.tried > 1 {
			s.hints[v.block] = (s.hints[v.block] + v.tried - 1) % int32(len(t.preds(v.block)))
		}
	}
}

// firstSeparator returns the sibling that lies on every path from the parent to
// y, or None if there is none. Of several it returns the one that those paths meet
// first, which no other sibling dominates.
//
// Such a separator is on any one path, so find one, and then look for detours around
// its blocks. The path is numbered from y:
//
//	parent → path[3] → path[2] → path[1] → y
//	            └──────→ b ─────────↑
//
// The block in question is path[reach], and the search goes backward from all of
// path[:reach]. If it meets the path past reach, as it does here from path[1]
// through b, it has a detour around the blocks between, and reach advances to
// where it met. If it runs out of blocks instead, nothing leads around
// path[reach], which is therefore a separator. The search then goes on from there,
// so the separator that it finds last is the nearest to the parent.
func (t *Tree) firstSeparator(y cfg.Block) cfg.Block {
	s, before := &t.search, t.budget.left
	if !t.findPath(y) {
		return cfg.None
	}
	s.place.Clear()
	for i, b := range s.path {
		s.place.Set(b, offPath+int32(i))
	}

	// findPath has left the hints pointing along the path, so a visit to one of
	// its blocks starts with one predecessor tried.
	s.stack = append(s.stack[:0], visit{y, 1})
	separator, reach := cfg.None, int32(1)
	for int(reach) < len(s.path) && !t.budget.spent() {
		past := reach
		b := t.advance()
		switch {
		case b == s.parent:
			past = int32(len(s.path))
		case b == cfg.None:
			separator, past = s.path[reach], reach+1
			// Each separator but the one returned is affected. That charge is no
			// sign of bad hints, so it does not count toward the search's length.
			t.budget.spend(affectedCharge)
			before -= affectedCharge
		case s.place.Add(b, offPath):
			s.stack = append(s.stack, visit{block: b})
		default:
			past = s.place.Get(b) - offPath
		}
		for ; reach < past; reach++ {
			s.stack = append(s.stack, visit{s.path[reach], 1})
		}
	}
	if !t.budget.spent() {
		s.noteLength(before - t.budget.left)
	}
	return separator
}

// findPath sets path to a chain of siblings from y back to a successor of the
// parent. It fails only if the budget runs out.
func (t *Tree) findPath(y cfg.Block) bool {
	s := &t.search
	s.place.Clear()
	s.place.Add(y, offPath)
	s.stack = append(s.stack[:0], visit{block: y})
	for b := t.advance(); b != s.parent; b = t.advance() {
		if b == cfg.None {
			return false
		}
		if s.place.Add(b, offPath) {
			s.stack = append(s.stack, visit{block: b})
		}
	}
	t.updateHints()
	s.path = s.path[:0]
	for _, v := range s.stack {
		s.path = append(s.path, v.block)
	}
	return true
}

// classify decides whether c dominates its sibling w, by a search that avoids
// c. If that reaches the parent, the blocks on its way are safe: they too can be
// reached without c. If not, every block that it saw is affected, since a path to
// one of them that avoided c would lead on to w. The search need not pass a block
// that is known to be affected, as every path to that passes c.
func (t *Tree) classify(w, c cfg.Block) {
	s := &t.search
	known := len(s.found)
	s.verdict.Add(w, affected)
	s.found = append(s.found, w)
	s.stack = append(s.stack[:0], visit{block: w})
	for b := t.advance(); b != cfg.None; b = t.advance() {
		switch {
		case b == s.parent || s.verdict.Get(b) == safe:
			for _, v := range s.found[known:] {
				s.verdict.Set(v, unknown)
			}
			s.found = s.found[:known]
			for _, v := range s.stack {
				s.verdict.Set(v.block, safe)
			}
			t.updateHints()
			return
		case b != c && s.verdict.Add(b, affected):
			s.found = append(s.found, b)
			s.stack = append(s.stack, visit{block: b})
		}
	}
}
