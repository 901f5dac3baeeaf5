package ssa

import (
	"cmp"
	"math"
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/internal/algo/marks"
)

// A Point is the place of an instruction in a block. Only the order of the indexes
// within one block matters, so they may have gaps. None is below zero.
type Point struct {
	Block cfg.Block
	Index int
}

// End is the index after the last instruction of a block. A phi reads each input at the End of that predecessor.
const End = math.MaxInt32

// A Liveness answers whether one value is live at one point: whether some path leads from there
// to a use without passing the definition. It keeps nothing but working space, so an answer is
// right after any edit of the graph or of the uses. It is for one goroutine at a time.
//
// An answer takes a look at each use, and a search that the dominator tree and the loop forest
// nearly always cut short. For the sets of all values, [FindLiveSets] is quicker.
type Liveness struct {
	forest *loop.Forest
	tree   *dom.Tree
	graph  *cfg.Graph

	sorted  []Point
	seen    marks.Set[cfg.Block]
	pending []cfg.Block
	steps   int // that the running search may still take
}

// NewLiveness returns a Liveness for the graph of a forest.
func NewLiveness(forest *loop.Forest) *Liveness {
	return &Liveness{forest: forest, tree: forest.Tree(), graph: forest.Tree().Graph()}
}

// IsLive reports whether a value is live just before the instruction at a point. The instruction
// at def makes the value, and those at uses read it. An instruction reads before it writes.
//
// The value is live into block b if it is at Point{b, 0}, and out of b if it is at Point{b, End}.
// So a phi is not live into its block, and its input is live out of the predecessor. Nothing is live
// in a block that the entry cannot reach. The answer is right, though slower, if def does not dominate every use.
func (l *Liveness) IsLive(def Point, uses []Point, at Point) bool {
	l.sorted = append(l.sorted[:0], uses...)
	live, _ := l.isLive(l.rangeOf(def, l.sorted), at, math.MaxInt)
	return live
}

// A liveRange is a value, prepared for queries.
type liveRange struct {
	def      Point
	uses     []Point // those that can run, in the tree's preorder
	isStrict bool    // def dominates them all
}

// rangeOf reorders uses, and keeps them.
func (l *Liveness) rangeOf(def Point, uses []Point) liveRange {
	r := liveRange{def: def, isStrict: true}
	r.uses = slices.DeleteFunc(uses, func(use Point) bool { return !l.tree.Reachable(use.Block) })
	slices.SortFunc(r.uses, l.compare)
	for _, use := range r.uses {
		r.isStrict = r.isStrict && l.tree.Dominates(def.Block, use.Block) && l.compare(def, use) < 0
	}
	if r.isStrict { // then only the last use in each block matters
		slices.Reverse(r.uses)
		r.uses = slices.CompactFunc(r.uses, func(p, q Point) bool { return p.Block == q.Block })
		slices.Reverse(r.uses)
	}
	return r
}

func (l *Liveness) compare(p, q Point) int {
	return cmp.Or(l.tree.Compare(p.Block, q.Block), cmp.Compare(p.Index, q.Index))
}

// nextUse returns the first use that is not before a point in preorder, or one in no block.
func (l *Liveness) nextUse(r liveRange, at Point) Point {
	if i, _ := slices.BinarySearchFunc(r.uses, at, l.compare); i < len(r.uses) {
		return r.uses[i]
	}
	return Point{Block: cfg.None}
}

// isLive gives up, and is not sure, after about limit steps.
func (l *Liveness) isLive(r liveRange, at Point, limit int) (live, isSure bool) {
	if !l.tree.Reachable(at.Block) || len(r.uses) == 0 {
		return false, true
	}
	if live, isSure := l.restOfBlock(r, at); isSure {
		return live, true
	}
	switch {
	case !r.isStrict:
		return l.searchForward(r, at.Block, limit)
	case !l.tree.Dominates(r.def.Block, at.Block):
		return false, true
	case at.Block == r.def.Block:
		return r.uses[len(r.uses)-1].Block != at.Block, true
	}
	// Either search can be long where the other is short, so they take turns with growing limits.
	for steps := 16; ; steps *= 4 {
		steps = min(steps, limit)
		if live, isSure := l.searchBackward(r, at.Block, steps); isSure {
			return live, true
		}
		if live, isSure := l.searchForward(r, at.Block, steps); isSure || steps == limit {
			return live, isSure
		}
	}
}

// restOfBlock is sure if a use or the definition comes at or after a point in its block.
func (l *Liveness) restOfBlock(r liveRange, at Point) (live, isSure bool) {
	use := l.nextUse(r, at)
	isDefined := r.def.Block == at.Block && r.def.Index >= at.Index
	if use.Block == at.Block && (!isDefined || use.Index <= r.def.Index) {
		return true, true
	}
	return false, isDefined
}

// searchForward follows the edges from the end of a block, and stops at the definition.
func (l *Liveness) searchForward(r liveRange, from cfg.Block, limit int) (live, isSure bool) {
	l.seen.Clear(l.graph.Len())
	l.pending = append(l.pending[:0], from)
	for next := 0; next < len(l.pending); next++ {
		for _, b := range l.graph.Succs(l.pending[next]) {
			if limit--; limit < 0 {
				return false, false
			}
			if !l.seen.Add(b) {
				continue
			}
			live, isSure := l.restOfBlock(r, Point{b, 0})
			switch {
			case live:
				return true, true
			case isSure:
			case !r.isStrict:
				l.pending = append(l.pending, b)
			case !l.tree.Dominates(r.def.Block, b): // the way back in leads through the definition
			case l.dominatesUse(r, b):
				return true, true
			default:
				l.pending = append(l.pending, b)
			}
		}
	}
	return false, true
}

// dominatesUse reports whether b dominates a use. If the definition strictly dominates b, the value is then
// live there: the shortest path from the entry to that use meets the definition only before b.
func (l *Liveness) dominatesUse(r liveRange, b cfg.Block) bool {
	use := l.nextUse(r, Point{b, 0})
	return use.Block != cfg.None && l.tree.Dominates(b, use.Block)
}

// searchBackward looks for a path from the end of q, which the definition strictly dominates, to a use.
// It leaps along the dominator tree. Let c be the nearest common dominator of q and a block p to be reached:
//
//	  c        If q can get back to c, it gets to p, which c dominates. That is so if c is q,
//	 / \       or if a loop without the definition holds both.
//	⋮   t
//	q   ⋮      Otherwise it must enter t, the child of c above p, from below c.
//	    p      So the predecessors of t are to be reached in turn.
func (l *Liveness) searchBackward(r liveRange, q cfg.Block, limit int) (live, isSure bool) {
	if below := l.nextUse(r, Point{q, End}); below.Block != cfg.None && l.tree.StrictlyDominates(q, below.Block) {
		return true, true
	}
	l.steps = limit
	around := l.loopWithout(q, r.def.Block)
	l.seen.Clear(l.graph.Len())
	l.pending = l.pending[:0]
	for _, use := range r.uses {
		if l.steps--; l.steps < 0 {
			return false, false
		}
		if use.Block != q || around != nil { // a use in q has been passed, unless q runs again
			l.pending = append(l.pending, use.Block)
		}
	}
	for next := 0; next < len(l.pending); next++ {
		c, t := l.fork(q, l.pending[next])
		switch {
		case l.steps < 0:
			return false, false
		case c == q, around != nil && l.contains(around, c):
			return true, true
		case t == cfg.None, !l.seen.Add(t):
			continue
		}
		for _, pred := range l.graph.Preds(t) {
			if l.steps--; l.steps < 0 {
				return false, false
			}
			if pred != c && l.tree.Reachable(pred) && !l.tree.Dominates(t, pred) {
				l.pending = append(l.pending, pred)
			}
		}
	}
	return false, l.steps >= 0
}

// loopWithout returns the largest loop that holds b but not def, or nil.
func (l *Liveness) loopWithout(b, def cfg.Block) (largest *loop.Loop) {
	own, other := l.forest.Innermost(b), l.forest.Innermost(def)
	for ; own != other && own != nil && l.steps >= 0; l.steps-- {
		if other != nil && other.Depth() >= own.Depth() {
			other = other.Parent()
		} else {
			largest, own = own, own.Parent()
		}
	}
	return largest
}

func (l *Liveness) contains(outer *loop.Loop, b cfg.Block) bool {
	l.steps -= max(0, l.forest.Depth(b)-outer.Depth())
	return outer.Contains(b)
}

// fork returns the nearest common dominator of q and p, and its child that dominates p, or
// cfg.None if that is p itself. It climbs from both blocks, so the nearer one sets the cost.
func (l *Liveness) fork(q, p cfg.Block) (common, child cfg.Block) {
	fromQ, fromP, child := q, p, cfg.None
	for ; l.steps >= 0; l.steps-- {
		if l.tree.Dominates(fromP, q) {
			return fromP, child
		}
		child, fromP = fromP, l.tree.Idom(fromP)
		if l.tree.Dominates(fromQ, p) {
			break
		}
		fromQ = l.tree.Idom(fromQ)
	}
	if l.steps < 0 || fromQ == q {
		return fromQ, cfg.None
	}
	for sibling := range l.tree.Children(fromQ) {
		switch l.steps--; {
		case fromP == fromQ, l.steps < 0:
			return fromQ, child
		case l.tree.Dominates(sibling, p):
			return fromQ, sibling
		}
		child, fromP = fromP, l.tree.Idom(fromP)
	}
	panic("ssa: no child of a strict dominator dominates the block")
}
