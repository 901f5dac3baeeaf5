package flow

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom/loop"
)

// nestedOrder lists the reachable blocks in reverse postorder, but with those of each loop together.
// A solver that always takes the first waiting block then settles a loop before it looks at what follows.
//
// An edge that leads back in this order leads to a header of some loop, and every cycle has such an edge.
func nestedOrder(forest *loop.Forest) []cfg.Block {
	blocks := forest.Tree().Graph().ReversePostorder()

	// A stretch is the part of the order that a loop fills. The key nil stands for the whole.
	type stretch struct {
		size, next int
		isPlaced   bool
	}
	stretches := map[*loop.Loop]*stretch{nil: {isPlaced: true}}
	loops := slices.Collect(forest.All())
	for _, l := range loops {
		stretches[l] = new(stretch)
	}
	for _, b := range blocks {
		stretches[forest.Innermost(b)].size++
	}
	for _, l := range slices.Backward(loops) {
		stretches[l.Parent()].size += stretches[l].size
	}

	order := make([]cfg.Block, len(blocks))
	var entered []*loop.Loop
	for _, b := range blocks {
		entered = entered[:0]
		for l := forest.Innermost(b); !stretches[l].isPlaced; l = l.Parent() {
			entered = append(entered, l)
		}
		for _, l := range slices.Backward(entered) {
			own, outer := stretches[l], stretches[l.Parent()]
			own.next, own.isPlaced = outer.next, true
			outer.next += own.size
		}
		s := stretches[forest.Innermost(b)]
		order[s.next] = b
		s.next++
	}
	return order
}
