package gossa

import (
	"fmt"
	"slices"
	"sync"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/df"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/loop"
)

// A Graph is the control flow of a Go function, with blocks of type B. Its
// methods are those of packages cfg, dom, df and dom/loop, in terms of B, with
// nil for cfg.None. Lists are in the order of the blocks' indexes.
//
// A method panics if it is given a block of another function.
type Graph[B comparable] struct {
	graph *cfg.Graph
	index *cfg.Index[B]

	attaching sync.Mutex // analyses join the graph one at a time
	dom       func() *dom.Tree
	post      func() *dom.PostTree
	loops     func() *loop.Forest
}

// newGraph makes the graph of blocks. If panics is not nil, post-dominance
// ignores the paths that end in a block for which it holds.
func newGraph[B comparable](blocks []B, succs func(B) []B, panics func(B) bool) *Graph[B] {
	g := &Graph[B]{}
	g.graph, g.index = cfg.From(blocks, succs)
	g.dom = attachOnce(&g.attaching, func() *dom.Tree { return dom.New(g.graph) })
	g.post = attachOnce(&g.attaching, func() *dom.PostTree {
		if panics == nil {
			return dom.NewPost(g.graph)
		}
		return dom.NewPost(withoutPanics(g.graph, func(b cfg.Block) bool { return int(b) < len(blocks) && panics(blocks[b]) }))
	})
	forest := attachOnce(&g.attaching, func() *loop.Forest { return loop.New(g.dom()) })
	g.loops = func() *loop.Forest {
		g.dom() // first, as it takes the same lock
		return forest()
	}
	return g
}

func attachOnce[T any](mu *sync.Mutex, attach func() T) func() T {
	return sync.OnceValue(func() T {
		mu.Lock()
		defer mu.Unlock()
		return attach()
	})
}

// CFG returns the graph underneath, for the packages that work on block numbers.
// A block's number is its Index. Edits of it are followed too; a block that they
// add is nil in terms of B.
func (g *Graph[B]) CFG() *cfg.Graph { return g.graph }

// DomTree returns the dominator tree of CFG.
func (g *Graph[B]) DomTree() *dom.Tree { return g.dom() }

// PostDomTree returns the post-dominator tree, in the block numbers of CFG.
func (g *Graph[B]) PostDomTree() *dom.PostTree { return g.post() }

// LoopForest returns the loop forest of CFG.
func (g *Graph[B]) LoopForest() *loop.Forest { return g.loops() }

// ID returns the number of b in CFG.
func (g *Graph[B]) ID(b B) cfg.Block {
	id := g.index.Block(b)
	if id == cfg.None {
		panic(fmt.Errorf("gossa: block %v is not in this function", b))
	}
	return id
}

// Block returns the block with the given number.
func (g *Graph[B]) Block(id cfg.Block) B { return g.index.Value(id) }

func (g *Graph[B]) blocks(ids []cfg.Block) []B {
	var blocks []B
	for _, id := range ids {
		blocks = append(blocks, g.Block(id))
	}
	return blocks
}

// AddEdge adds an edge from u to v.
func (g *Graph[B]) AddEdge(u, v B) { g.graph.AddEdge(g.ID(u), g.ID(v)) }

// RemoveEdge removes one edge from u to v, which must be there.
func (g *Graph[B]) RemoveEdge(u, v B) { g.graph.RemoveEdge(g.ID(u), g.ID(v)) }

// RedirectEdge makes one edge from u to oldTarget lead to newTarget instead.
func (g *Graph[B]) RedirectEdge(u, oldTarget, newTarget B) {
	g.graph.RedirectEdge(g.ID(u), g.ID(oldTarget), g.ID(newTarget))
}

// Succs returns the targets of the edges out of b, as edited, in the order of the edges.
func (g *Graph[B]) Succs(b B) []B { return g.blocks(g.graph.Succs(g.ID(b))) }

// Preds returns the sources of the edges into b, as edited.
func (g *Graph[B]) Preds(b B) []B {
	return g.blocks(slices.Sorted(slices.Values(g.graph.Preds(g.ID(b)))))
}

// Reachable reports whether a path leads from the entry to b.
func (g *Graph[B]) Reachable(b B) bool { return g.dom().Reachable(g.ID(b)) }

// Idom returns the immediate dominator of b, or nil for the entry and for an unreachable block.
func (g *Graph[B]) Idom(b B) B { return g.Block(g.dom().Idom(g.ID(b))) }

// Children returns the blocks whose Idom is b.
func (g *Graph[B]) Children(b B) []B { return g.blocks(slices.Sorted(g.dom().Children(g.ID(b)))) }

// Dominates reports whether v is reachable, and only through u.
func (g *Graph[B]) Dominates(u, v B) bool { return g.dom().Dominates(g.ID(u), g.ID(v)) }

// NCA returns the nearest common dominator of u and v, or nil if either is unreachable.
func (g *Graph[B]) NCA(u, v B) B { return g.Block(g.dom().NCA(g.ID(u), g.ID(v))) }

// Ipdom returns the immediate post-dominator of b, or nil if that is the exit.
func (g *Graph[B]) Ipdom(b B) B { return g.Block(g.post().Ipdom(g.ID(b))) }

// PostDominates reports whether every path from v to an exit passes through u.
func (g *Graph[B]) PostDominates(u, v B) bool { return g.post().PostDominates(g.ID(u), g.ID(v)) }

// Frontier returns the dominance frontier of b.
func (g *Graph[B]) Frontier(b B) []B { return g.blocks(df.Frontier(g.dom(), g.ID(b))) }

// IteratedFrontier returns the blocks where a variable assigned in defs needs a phi.
func (g *Graph[B]) IteratedFrontier(defs ...B) []B {
	var ids []cfg.Block
	for _, b := range defs {
		ids = append(ids, g.ID(b))
	}
	return g.blocks(df.Iterated(g.dom(), ids...))
}

// Controls returns the blocks that run or not by the branch that b takes.
func (g *Graph[B]) Controls(b B) []B { return g.blocks(df.Controls(g.post(), g.ID(b))) }

// ControlledBy returns the blocks whose branches decide whether b runs.
func (g *Graph[B]) ControlledBy(b B) []B { return g.blocks(df.ControlledBy(g.post(), g.ID(b))) }
