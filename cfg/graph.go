// Package cfg provides a mutable control-flow graph that keeps its analyses
// current.
//
// A [Graph] has blocks, numbered densely from zero, directed edges, and one
// entry block. Parallel edges, self-loops, edges into the entry and blocks that
// the entry cannot reach are all ordinary. The graph knows nothing of
// instructions: keep those in side tables indexed by [Block], or let [From]
// number blocks of your own type.
//
// Analyses, such as a dominator tree, attach themselves to a graph. When an
// edit returns, each of them is up to date; nothing is reported by hand.
//
// Any number of goroutines may read a graph between edits, and its analyses too
// unless their documentation says otherwise. Attaching or closing an analysis
// writes to the graph's list of followers, so only one goroutine at a time may.
//
// Misuse, such as naming a removed block or an edge that is not there, panics
// before anything has changed.
package cfg

import (
	"iter"
	"slices"
	"sync"

	"github.com/idom-go/idom/internal/algo/listeners"
	"github.com/idom-go/idom/internal/algo/misuse"
	"github.com/idom-go/idom/internal/algo/slice"
)

// A Block identifies a basic block of one graph. Numbers are never reused.
type Block int32

// None stands where there is no block.
const None Block = -1

// An Edge is a branch from one block to another.
type Edge struct{ From, To Block }

// A Graph is a directed multigraph with an entry block.
type Graph struct {
	blocks  []adjacency
	entry   Block
	edges   int
	storage *storage // nil once closed
	spare   []Block  // for the lists that outgrow their room

	succFingers, predFingers fingers

	followers  listeners.List[Edit]
	batchDepth int
	batchQuota int // edits that the open batch may still report one by one
}

type adjacency struct {
	succs, preds []Block
	removed      bool
	heir         Block // what a removed block was merged into, or None
}

// storage is the memory that a closed graph leaves to a later one.
type storage struct {
	blocks  []adjacency
	lists   []Block
	degrees []struct{ out, in int32 }
}

var spareStorage = sync.Pool{New: func() any { return new(storage) }}

// New returns a graph with the blocks 0 to blocks-1 and the given edges.
func New(blocks int, entry Block, edges ...Edge) *Graph {
	s := spareStorage.Get().(*storage)
	g := &Graph{blocks: slice.Zeroed(s.blocks, blocks), entry: entry, edges: len(edges), storage: s}
	g.mustHave(entry)

	// All lists share one array, in block order, each with room for one more edge.
	s.degrees, s.lists = slice.Zeroed(s.degrees, blocks), slice.Resize(s.lists[:0], 2*(len(edges)+blocks)+chunk)
	for _, e := range edges {
		g.mustHave(e.From)
		g.mustHave(e.To)
		s.degrees[e.From].out++
		s.degrees[e.To].in++
	}
	free := s.lists
	for b, d := range s.degrees {
		g.blocks[b].succs, free = free[:0:d.out+1], free[d.out+1:]
		g.blocks[b].preds, free = free[:0:d.in+1], free[d.in+1:]
	}
	g.spare = free[:cap(free)]
	for _, e := range edges {
		g.link(e.From, e.To)
	}
	return g
}

// Close leaves the graph's memory to later graphs. Neither it nor its analyses
// may be used afterwards. Closing is optional: it only saves allocation, in a
// compiler that goes through many functions.
func (g *Graph) Close() {
	g.mustBeIdle()
	if g.storage != nil {
		g.storage.blocks = g.blocks
		spareStorage.Put(g.storage)
		*g = Graph{entry: g.entry}
	}
}

// Entry returns the block where execution starts.
func (g *Graph) Entry() Block { return g.entry }

// Len returns one more than the highest block number ever used: the length of
// a table indexed by Block.
func (g *Graph) Len() int { return len(g.blocks) }

// NumEdges returns the number of edges, counting each parallel edge.
func (g *Graph) NumEdges() int { return g.edges }

// Has reports whether b is a block of the graph that has not been removed.
func (g *Graph) Has(b Block) bool { return uint(b) < uint(len(g.blocks)) && !g.blocks[b].removed }

// Heir returns the block that now holds what b held: b itself, or the block
// that it was merged into, or None if that has been removed.
func (g *Graph) Heir(b Block) Block {
	for uint(b) < uint(len(g.blocks)) {
		if !g.blocks[b].removed {
			return b
		}
		b = g.blocks[b].heir
	}
	return None
}

// HasEdge reports whether there is an edge from u to v.
func (g *Graph) HasEdge(u, v Block) bool {
	succs, preds := g.Succs(u), g.Preds(v)
	if len(succs) <= len(preds) {
		return slices.Contains(succs, v)
	}
	return slices.Contains(preds, u)
}

// Blocks yields every block, reachable or not, in increasing order.
func (g *Graph) Blocks() iter.Seq[Block] {
	return func(yield func(Block) bool) {
		for b := Block(0); int(b) < len(g.blocks); b++ {
			if !g.blocks[b].removed && !yield(b) {
				return
			}
		}
	}
}

// Edges yields every edge, parallel ones included, by source block.
func (g *Graph) Edges() iter.Seq[Edge] {
	return func(yield func(Edge) bool) {
		for u := range g.Blocks() {
			for _, v := range g.blocks[u].succs {
				if !yield(Edge{u, v}) {
					return
				}
			}
		}
	}
}

// Succs returns the target of each edge out of b.
// The slice belongs to the graph and is valid until the next edit.
//
// Edges come in the order in which they were added, except that an edge which
// replaces another takes its place: see RedirectEdge and SplitEdge. SplitBlock
// and MergeBlocks hand the list over as it is.
func (g *Graph) Succs(b Block) []Block {
	g.mustHave(b)
	return slices.Clip(g.blocks[b].succs)
}

// Preds returns the source of each edge into b.
// The slice belongs to the graph and is valid until the next edit.
//
// Edges come in the order in which they were added, except that an edge which
// gets a new source from SplitEdge, SplitBlock or MergeBlocks keeps its place.
// An edge that RedirectEdge leads to b counts as added then.
func (g *Graph) Preds(b Block) []Block {
	g.mustHave(b)
	return slices.Clip(g.blocks[b].preds)
}

func (g *Graph) mustHave(b Block) {
	if !g.Has(b) {
		panic(misuse.MissingBlock(b))
	}
}
