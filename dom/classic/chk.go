package classic

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/slice"
)

// An iteration solves the data-flow equations of dominance, with each set of
// dominators held as a path in a tree.
type iteration struct {
	postorder []cfg.Block
	number    []int32 // by block: 1 + its index in postorder
	path      []visit
}

type visit struct {
	block cfg.Block
	succs []cfg.Block
}

// order numbers the blocks that root reaches through those that admit accepts,
// or through any if that is nil.
func (it *iteration) order(g *cfg.Graph, root cfg.Block, admit func(cfg.Block) bool) {
	for _, b := range it.postorder {
		it.number[b] = 0
	}
	it.number = slice.Extend(it.number, g.Len())
	it.postorder = it.postorder[:0]
	enter := func(b cfg.Block) {
		it.number[b], it.path = -1, append(it.path, visit{b, g.Succs(b)})
	}
	enter(root)
	for len(it.path) > 0 {
		top := &it.path[len(it.path)-1]
		if len(top.succs) == 0 {
			it.postorder = append(it.postorder, top.block)
			it.number[slice.Pop(&it.path).block] = int32(len(it.postorder))
			continue
		}
		b := top.succs[0]
		top.succs = top.succs[1:]
		if it.number[b] == 0 && (admit == nil || admit(b)) {
			enter(b)
		}
	}
}

// solve computes the idoms of unknown, which are in postorder. Those of the
// other numbered blocks must be right already.
func (it *iteration) solve(g *cfg.Graph, unknown, idom []cfg.Block) {
	root := it.postorder[len(it.postorder)-1]
	for first, changed := true, true; changed; first = false {
		changed = first
		for _, b := range slices.Backward(unknown) {
			if b == root {
				continue
			}
			// In the first round only the blocks before b have a place in the tree.
			floor, common := int32(0), cfg.None
			if first {
				floor = it.number[b]
			}
			for _, pred := range g.Preds(b) {
				if it.number[pred] > floor {
					common = it.intersect(idom, pred, common)
				}
			}
			idom[b], changed = common, changed || common != idom[b]
		}
	}
}

func (it *iteration) intersect(idom []cfg.Block, a, b cfg.Block) cfg.Block {
	for b != cfg.None && a != b {
		if it.number[a] < it.number[b] {
			a = idom[a]
		} else {
			b = idom[b]
		}
	}
	return a
}
