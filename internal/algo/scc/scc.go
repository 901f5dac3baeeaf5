// Package scc finds strongly connected components, by Tarjan's algorithm
// without recursion.
package scc

import (
	"math"
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/slice"
)

// A Finder holds the space for a search.
type Finder struct {
	low     []int32 // zero until a vertex is seen
	leaders []cfg.Block
	open    []cfg.Block // seen, and not yet in a component
	path    []frame
}

type frame struct {
	vertex cfg.Block
	place  int32 // 1 + its index in open
	succs  []cfg.Block
}

const closed = math.MaxInt32

// OfGraph is Leaders for the blocks of g. A removed block leads itself.
func (f *Finder) OfGraph(g *cfg.Graph) []cfg.Block {
	return f.Leaders(g.Len(), func(b cfg.Block) []cfg.Block {
		if !g.Has(b) {
			return nil
		}
		return g.Succs(b)
	})
}

// Leaders returns, for each of the vertices 0 to n-1, the lowest vertex of its
// component. The result is valid until the next call.
func (f *Finder) Leaders(n int, succs func(cfg.Block) []cfg.Block) []cfg.Block {
	f.low = slice.Zeroed(f.low, n)
	f.leaders = slice.Resize(f.leaders, n)
	enter := func(v cfg.Block) {
		f.open = append(f.open, v)
		f.low[v] = int32(len(f.open))
		f.path = append(f.path, frame{v, f.low[v], succs(v)})
	}
	for root := range cfg.Block(n) {
		if f.low[root] == 0 {
			enter(root)
		}
		for len(f.path) > 0 {
			switch top := &f.path[len(f.path)-1]; {
			case len(top.succs) == 0:
				f.leave(*top)
			case f.low[top.succs[0]] == 0:
				enter(top.succs[0]) // the edge is looked at again afterwards
			default:
				f.low[top.vertex] = min(f.low[top.vertex], f.low[top.succs[0]])
				top.succs = top.succs[1:]
			}
		}
	}
	return f.leaders
}

func (f *Finder) leave(top frame) {
	slice.Pop(&f.path)
	if f.low[top.vertex] != top.place {
		return
	}
	component := f.open[top.place-1:]
	leader := slices.Min(component)
	for _, v := range component {
		f.low[v], f.leaders[v] = closed, leader
	}
	f.open = f.open[:top.place-1]
}
