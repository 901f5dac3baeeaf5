package cfg

import (
	"slices"

	"github.com/idom-go/idom/internal/algo/slice"
)

// ReversePostorder returns the blocks that the entry reaches, in the reverse of
// the order in which a depth-first search finishes them. The search takes each
// block's successors in the order of Succs.
//
// The entry is first, and a block comes after its dominators and before its
// successors, except along an edge that closes a cycle. So this is the order for
// a forward data-flow analysis. Each call takes linear time and returns a new
// slice, which later edits leave as it is.
func (g *Graph) ReversePostorder() []Block {
	type frame struct {
		block Block
		next  int32 // the index of the first successor not yet tried
	}
	g.mustHave(g.entry)
	order := make([]Block, 0, len(g.blocks))
	seen := make([]bool, len(g.blocks))
	seen[g.entry] = true
	stack := []frame{{block: g.entry}}
	for len(stack) > 0 {
		top := &stack[len(stack)-1]
		succs := g.blocks[top.block].succs
		if int(top.next) == len(succs) {
			order = append(order, slice.Pop(&stack).block)
			continue
		}
		succ := succs[top.next]
		top.next++
		if !seen[succ] {
			seen[succ] = true
			stack = append(stack, frame{block: succ})
		}
	}
	slices.Reverse(order)
	return order
}
