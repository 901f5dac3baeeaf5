// Package callorder puts the functions of a call graph in the order that suits an inliner.
package callorder

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/scc"
	"github.com/idom-go/idom/internal/algo/slice"
)

// In a cycle of calls, some function must go before one that it calls. A call is
// given up for that if its callee is larger than both the caller and this, in
// lines of source: an inliner has the least use for such a callee.
const smallCallee = 90

// A Graph has a vertex for each symbol of a module.
type Graph struct {
	Mentions, Calls [][]cfg.Block
	Lines           func(cfg.Block) int  // asked only of functions in cycles, and once of each
	IsForced        func(cfg.Block) bool // it must be inlined
}

// CalleesFirst lists starts and all that they reach, each after what it calls as far as
// recursion allows. It takes out of g.Calls the calls that it gives up.
func (g *Graph) CalleesFirst(starts []cfg.Block) []cfg.Block {
	cycles := new(scc.Finder).Leaders(len(g.Calls), func(b cfg.Block) []cfg.Block { return g.Calls[b] })
	g.dropLargeCallees(cycles)
	// What a function only mentions goes first too where it can, since a call of it may turn up.
	starts = postorder(starts, g.Mentions)
	// A search that enters a cycle at some function finishes that one last, so it must not be a forced one.
	mustWait := func(b cfg.Block) bool {
		inCycle := func(callee cfg.Block) bool { return cycles[callee] == cycles[b] }
		return g.IsForced(b) && slices.ContainsFunc(g.Calls[b], inCycle)
	}
	return postorder(append(slices.DeleteFunc(slices.Clone(starts), mustWait), starts...), g.Calls)
}

func (g *Graph) dropLargeCallees(cycles []cfg.Block) {
	sizes := map[cfg.Block]int{}
	size := func(b cfg.Block) int {
		if _, known := sizes[b]; !known {
			sizes[b] = g.Lines(b)
		}
		return sizes[b]
	}
	for caller := range cfg.Block(len(g.Calls)) {
		g.Calls[caller] = slices.DeleteFunc(g.Calls[caller], func(callee cfg.Block) bool {
			inCycle := callee != caller && cycles[callee] == cycles[caller]
			return inCycle && !g.IsForced(callee) && size(callee) > max(smallCallee, size(caller))
		})
	}
}

// postorder lists the vertices that can be reached from starts, each after its successors.
func postorder(starts []cfg.Block, succs [][]cfg.Block) (order []cfg.Block) {
	type visit struct {
		vertex cfg.Block
		rest   []cfg.Block
	}
	seen := make([]bool, len(succs))
	for path := []visit{{cfg.None, starts}}; ; {
		top := &path[len(path)-1]
		switch {
		case len(top.rest) > 0:
			next := top.rest[0]
			top.rest = top.rest[1:]
			if !seen[next] {
				seen[next] = true
				path = append(path, visit{next, succs[next]})
			}
		case top.vertex == cfg.None:
			return order
		default:
			order = append(order, slice.Pop(&path).vertex)
		}
	}
}
