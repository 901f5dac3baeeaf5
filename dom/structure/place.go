package structure

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/internal/algo/slice"
)

// A layout says where each block of a reducible graph stands. There are three places:
//
//   - If its idom is in a loop that it is not in, it follows the outermost such loop.
//   - Otherwise, if several forward edges lead to it, it follows its idom's branch.
//   - Otherwise it stands where its one forward edge is taken.
//
// Blocks that follow the same thing do so in reverse postorder. A forward edge into
// a follower comes from a block that the follower's host dominates, and that is
// earlier in that order. So it lies in a scope that ends at the follower, and is a break.
type layout struct {
	graph *cfg.Graph
	tree  *dom.Tree
	spots []spot // by block
}

type spot struct {
	afterBranch, afterLoop cfg.Block // the last block that follows this one in each way, or cfg.None
	previous               cfg.Block // the follower before this one, or cfg.None
	follows                bool
	headsLoop, isLatch     bool
	forwardEdges           int32 // into the block
	size                   int32 // of its subtree in the dominator tree
}

func place(forest *loop.Forest) *layout {
	tree := forest.Tree()
	g := tree.Graph()
	l := &layout{g, tree, make([]spot, g.Len())}
	order := g.ReversePostorder()
	for _, b := range order {
		s := &l.spots[b]
		s.afterBranch, s.afterLoop = cfg.None, cfg.None
		for _, succ := range g.Succs(b) {
			if tree.Dominates(succ, b) {
				l.spots[succ].headsLoop, s.isLatch = true, true
			} else {
				l.spots[succ].forwardEdges++
			}
		}
	}
	leftLoops := l.walk(forest)
	for _, b := range order[1:] {
		s := &l.spots[b]
		var last *cfg.Block
		switch {
		case leftLoops[b] != cfg.None && !l.isEarlyReturn(b):
			last = &l.spots[leftLoops[b]].afterLoop
		case s.forwardEdges > 1:
			last = &l.spots[tree.Idom(b)].afterBranch
		default:
			continue
		}
		s.follows, s.previous, *last = true, *last, b
	}
	return l
}

// isEarlyReturn reports whether b returns from the middle of a loop, and so reads better there than after it.
func (l *layout) isEarlyReturn(b cfg.Block) bool {
	from := l.spots[l.tree.Idom(b)]
	return l.spots[b].forwardEdges == 1 && len(l.graph.Succs(b)) == 0 && !from.headsLoop && !from.isLatch
}

// walk finds the sizes of the subtrees. It returns for each block the header of the
// outermost loop that holds its idom but not the block, or cfg.None.
func (l *layout) walk(forest *loop.Forest) (leftLoops []cfg.Block) {
	leftLoops = make([]cfg.Block, l.graph.Len())
	// The loop of depth d around a block is headed by its nearest dominator that heads one of that depth.
	var headerAt, shadowed []cfg.Block
	for b, down := range l.tree.Walk(l.graph.Entry()) {
		s, idom, around := &l.spots[b], l.tree.Idom(b), forest.Depth(b)
		if s.headsLoop {
			around--
		}
		if !down {
			s.size++
			if idom != cfg.None {
				l.spots[idom].size += s.size
			}
			if s.headsLoop {
				headerAt[around] = slice.Pop(&shadowed)
			}
			continue
		}
		leftLoops[b] = cfg.None
		if idom != cfg.None && forest.Depth(idom) > around {
			leftLoops[b] = headerAt[around]
		}
		if s.headsLoop {
			headerAt = slice.Extend(headerAt, around+1)
			shadowed, headerAt[around] = append(shadowed, headerAt[around]), b
		}
	}
	return leftLoops
}
