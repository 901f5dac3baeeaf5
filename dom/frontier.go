package dom

import (
	"fmt"
	"math/bits"

	"github.com/idom-go/idom/cfg"
)

// AppendFrontier appends the dominance frontier of b to dst, in no particular
// order and perhaps with repeats. It is the scan that package df is built on;
// most callers want that package.
//
// Unless top is cfg.None, it is a dominator of b, and only the blocks that it
// strictly dominates are wanted. That can spare a scan of the rest of the graph.
//
// If known is not nil, it names blocks whose frontiers the caller has already.
// The scan may then leave out what only those frontiers contribute.
func (t *Tree) AppendFrontier(dst []cfg.Block, b, top cfg.Block, known func(cfg.Block) bool) []cfg.Block {
	dst, _ = t.ScanFrontier(dst, b, top, known)
	return dst
}

// ScanFrontier is [Tree.AppendFrontier], and also returns how many blocks and edges it looked at.
func (t *Tree) ScanFrontier(dst []cfg.Block, b, top cfg.Block, known func(cfg.Block) bool) ([]cfg.Block, int) {
	if !t.Reachable(b) {
		return dst, 0
	}
	if top != cfg.None && !t.Dominates(top, b) {
		panic(fmt.Errorf("dom: block %d does not dominate block %d", top, b))
	}
	return t.frontier(dst, b, top, cfg.None, known)
}

// The first allowance covers a small subtree, which is the common case.
const firstAllowance = 24

// frontier appends the blocks in v's dominance frontier whose idom is top or
// below it, or all of them if top is None, and returns the steps it took. It
// may leave out the block unwanted, and so spare a look at its predecessors.
//
// They can be found from below or from above. Either side may be as large as
// the graph, but seldom both, so the two take turns with a growing allowance.
func (t *Tree) frontier(dst []cfg.Block, v, top, unwanted cfg.Block, known func(cfg.Block) bool) ([]cfg.Block, int) {
	start, size := len(dst), t.estimateSize(v)
	for allowance, steps := firstAllowance, 0; ; allowance *= 4 {
		downward, left := allowance, 0
		if size > allowance {
			downward /= 16 // it is unlikely to finish, but the estimate is no proof
		}
		dst, left = t.scanDown(dst[:start], v, top, known, downward)
		if left >= 0 {
			return dst, steps + downward - left
		}
		dst, left = t.scanUp(dst[:start], v, top, unwanted, allowance)
		if left >= 0 {
			return dst, steps + downward + allowance - left
		}
		steps += downward + allowance
	}
}

// estimateSize guesses the size of v's subtree from the labels that it spans,
// which a build spreads evenly.
func (t *Tree) estimateSize(v cfg.Block) int {
	within := t.tour.subtree(v)
	return int((within.close - within.open) >> (63 - bits.Len(uint(len(t.idom)))))
}

// scanDown looks at the edges that leave v's subtree. It returns what is left
// of the allowance, which is negative if the scan is unfinished.
func (t *Tree) scanDown(dst []cfg.Block, v, top cfg.Block, known func(cfg.Block) bool, allowance int) ([]cfg.Block, int) {
	below, scope := t.tour.subtree(v), interval{0, unreached}
	below.open++ // an edge back to v puts v in its own frontier
	if top != cfg.None {
		scope = t.tour.subtree(top)
		scope.open++
	}
	for k := opening(v); k != closing(v); k = t.tour[k].next {
		if !k.opens() {
			continue
		}
		u := k.block()
		if u != v && known != nil && known(u) {
			k = closing(u)
			allowance--
			continue
		}
		succs := t.graph.Succs(u)
		allowance -= 1 + len(succs)
		if allowance < 0 {
			break
		}
		for _, w := range succs {
			if at := t.tour.position(w); !below.holds(at) && scope.holds(at) {
				dst = append(dst, w)
			}
		}
	}
	return dst, allowance
}

// scanUp tests the children of v's ancestors for a predecessor in v's subtree.
func (t *Tree) scanUp(dst []cfg.Block, v, top, unwanted cfg.Block, allowance int) ([]cfg.Block, int) {
	within := t.tour.subtree(v)
	test := func(w cfg.Block) bool {
		preds := t.graph.Preds(w)
		allowance -= 1 + len(preds)
		if allowance < 0 {
			return false
		}
		for _, p := range preds {
			if within.holds(t.tour.position(p)) {
				dst = append(dst, w)
				break
			}
		}
		return true
	}
	for ancestor := v; ancestor != top; {
		ancestor = t.idom[ancestor]
		if ancestor == cfg.None {
			test(t.graph.Entry()) // it is nobody's child
			break
		}
		for k := t.tour.firstChild(ancestor); k.opens(); k = t.tour.nextSibling(k) {
			if k.block() != unwanted && !test(k.block()) {
				return dst, allowance
			}
		}
	}
	return dst, allowance
}
