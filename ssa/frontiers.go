package ssa

import (
	"math"
	"math/bits"
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/algo/slice"
)

// A frontierIndex lists the dominance frontier of any block of a graph that does
// not change, in time that follows the answer and not the graph.
//
// Number the blocks in the preorder of the tree, and sort the edges by source. The
// edges out of v's subtree are then one range. An edge p → w in that range puts w
// in v's frontier if idom(w) comes before v, and it is the first to do so if the
// previous edge into w comes from before v too. So the key of an edge is the later
// of those two numbers, and the frontier is the edges of the range whose key is
// below v's number. A tree of minima finds them.
type frontierIndex struct {
	number     []int32 // by block
	start, end []int32 // by block: its range of edges
	targets    []cfg.Block
	minima     []int32 // a complete binary tree, with the keys as its leaves from len/2 on
	taken      []takenKey
	steps      int
}

type takenKey struct {
	leaf int
	key  int32
}

func (x *frontierIndex) build(tree *dom.Tree) {
	g := tree.Graph()
	x.number, x.start, x.end = slice.Zeroed(x.number, g.Len()), slice.Zeroed(x.start, g.Len()), slice.Zeroed(x.end, g.Len())
	leaves := 1 << bits.Len(uint(g.NumEdges()))
	x.targets, x.minima = x.targets[:0], slice.Zeroed(x.minima, 2*leaves)
	lastSource := make([]int32, g.Len()) // numbers start at 1, so 0 is before every block
	next := int32(1)
	for b, down := range tree.Walk(g.Entry()) {
		if !down {
			x.end[b] = int32(len(x.targets))
			continue
		}
		x.number[b], x.start[b] = next, int32(len(x.targets))
		for _, w := range g.Succs(b) {
			key := lastSource[w]
			if idom := tree.Idom(w); idom != cfg.None {
				key = max(key, x.number[idom])
			}
			x.minima[leaves+len(x.targets)] = key
			x.targets = append(x.targets, w)
			lastSource[w] = next
		}
		next++
	}
	for i := leaves - 1; i > 0; i-- {
		x.minima[i] = min(x.minima[2*i], x.minima[2*i+1])
	}
}

// iterated appends the iterated frontier of defs below top, which dominates them
// or is cfg.None. An edge is taken out once it has been found, so that nested
// subtrees do not find it again, and is put back at the end. Each costs one of
// x.steps, and if those run out the answer is incomplete.
func (x *frontierIndex) iterated(dst []cfg.Block, tree *dom.Tree, top cfg.Block, defs []cfg.Block) []cfg.Block {
	first, leaves := len(dst), len(x.minima)/2
	scan := func(b cfg.Block) {
		if b == top { // its frontier is not below it
			return
		}
		from := len(x.taken)
		x.take(b, 1, 0, leaves)
		for _, t := range x.taken[from:] {
			if w := x.targets[t.leaf-leaves]; top == cfg.None || tree.StrictlyDominates(top, w) {
				dst = append(dst, w)
			}
		}
	}
	for _, b := range defs {
		scan(b)
	}
	for i := first; i < len(dst); i++ {
		scan(dst[i])
	}
	for _, t := range x.taken {
		x.minima[t.leaf] = t.key
		for i := t.leaf / 2; i > 0; i /= 2 {
			x.minima[i] = min(x.minima[i], t.key)
		}
	}
	x.taken = x.taken[:0]
	slices.Sort(dst[first:])
	return dst[:first+len(slices.Compact(dst[first:]))]
}

// take moves the edges of b's frontier that lie under a node, which spans the
// edges from lo up to hi, to x.taken. It recurses only as deep as the tree of minima.
func (x *frontierIndex) take(b cfg.Block, node, lo, hi int) {
	switch {
	case x.steps < 0, x.minima[node] >= x.number[b], hi <= int(x.start[b]), lo >= int(x.end[b]):
	case hi-lo == 1:
		x.taken = append(x.taken, takenKey{node, x.minima[node]})
		x.minima[node] = math.MaxInt32
		x.steps--
	default:
		mid := (lo + hi) / 2
		x.take(b, 2*node, lo, mid)
		x.take(b, 2*node+1, mid, hi)
		x.minima[node] = min(x.minima[2*node], x.minima[2*node+1])
	}
}
