// Package df answers questions about dominance frontiers from a live tree.
//
// The dominance frontier of block b is where b's dominance ends: the blocks
// that b does not strictly dominate although it dominates one of their
// predecessors. The iterated frontier of a set of blocks is the closure of
// that. It is where a variable assigned in those blocks needs phis.
//
// Stored frontiers can take quadratic space, so nothing is stored: each answer
// is read from the tree and the graph as they are now. Results are sorted by
// block number and hold reachable blocks only.
//
// A [Tracked] keeps one iterated frontier current and says what each edit did
// to it; Live in package ssa does so for many at once. The frontiers of the
// post-dominator tree are the control dependences: see [Controls] and
// [ControlledBy].
package df

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/algo/marks"
	"github.com/idom-go/idom/internal/algo/preorder"
	"github.com/idom-go/idom/internal/algo/slice"
)

// Frontier returns the dominance frontier of b.
func Frontier(t *dom.Tree, b cfg.Block) []cfg.Block {
	return sorted(t.AppendFrontier(nil, b, cfg.None, nil))
}

// All returns the frontier of every block, indexed by block. It takes time in
// proportion to the graph and the result, which asking for each would not.
func All(t *dom.Tree) [][]cfg.Block {
	g := t.Graph()
	frontiers := make([][]cfg.Block, g.Len())
	for w := range g.Blocks() {
		for _, b := range g.Preds(w) {
			if !t.Reachable(b) {
				continue
			}
			for ; b != t.Idom(w) && (frontiers[b] == nil || frontiers[b][len(frontiers[b])-1] != w); b = t.Idom(b) {
				frontiers[b] = append(frontiers[b], w)
			}
		}
	}
	return frontiers
}

// Iterated returns the iterated dominance frontier of defs. For many sets, a
// [Finder] is faster.
func Iterated(t *dom.Tree, defs ...cfg.Block) []cfg.Block {
	return new(Finder).Iterated(nil, t, defs)
}

func sorted(blocks []cfg.Block) []cfg.Block {
	slices.Sort(blocks)
	return slices.Compact(blocks)
}

// A Finder computes iterated frontiers and reuses its working space. The zero
// Finder is ready for use, by one goroutine at a time.
type Finder struct {
	tree    *dom.Tree
	queue   preorder.Queue
	work    []cfg.Block
	defines marks.Set[cfg.Block] // the definitions, and then the phis too
	placed  marks.Set[cfg.Block]
	live    marks.Set[cfg.Block]
	steps   int
}

// Steps returns how many blocks and edges the last call of Iterated or IteratedBelow looked at.
func (f *Finder) Steps() int { return f.steps }

// Iterated appends the iterated dominance frontier of defs to dst.
func (f *Finder) Iterated(dst []cfg.Block, t *dom.Tree, defs []cfg.Block) []cfg.Block {
	return f.IteratedBelow(dst, t, cfg.None, defs)
}

// IteratedBelow is Iterated for just the blocks that top strictly dominates. top
// must dominate each reachable block of defs. Near defs, it spares a look at the
// rest of the graph.
func (f *Finder) IteratedBelow(dst []cfg.Block, t *dom.Tree, top cfg.Block, defs []cfg.Block) []cfg.Block {
	f.start(t, defs)
	f.steps = 0
	start := len(dst)
	for f.queue.Len() > 0 {
		var steps int
		f.work, steps = f.tree.ScanFrontier(f.work[:0], f.queue.Pop(), top, f.defines.Has)
		f.steps += steps
		for _, w := range f.work {
			dst = f.place(dst, w)
		}
	}
	slices.Sort(dst[start:])
	return dst
}

// Pruned appends to dst the blocks of the iterated frontier of defs at whose
// start the variable is live. uses are the blocks that read the variable before
// they assign it, if they do. The cost follows the variable's live range, not
// the size of the graph.
func (f *Finder) Pruned(dst []cfg.Block, t *dom.Tree, defs, uses []cfg.Block) []cfg.Block {
	f.start(t, defs)
	if f.queue.Len() == 0 || f.queue.Len() == 1 && f.aboveAll(f.queue.Peek(), uses) {
		return dst
	}
	f.markLive(uses)

	// A value spreads from its definition through live blocks, and meets
	// others where its dominance ends. Blocks that it has covered leave live.
	start, g := len(dst), f.tree.Graph()
	for f.queue.Len() > 0 {
		def := f.queue.Pop()
		f.work = append(f.work[:0], def)
		for len(f.work) > 0 {
			for _, w := range g.Succs(slice.Pop(&f.work)) {
				switch {
				case !f.live.Has(w):
				case !f.tree.StrictlyDominates(def, w):
					dst = f.place(dst, w)
				case !f.defines.Has(w):
					f.live.Remove(w)
					f.work = append(f.work, w)
				}
			}
		}
	}
	slices.Sort(dst[start:])
	return dst
}

func (f *Finder) start(t *dom.Tree, defs []cfg.Block) {
	if f.tree != t {
		f.tree, f.queue.Compare = t, t.Compare
	}
	n := f.tree.Graph().Len()
	f.defines.Clear(n)
	f.placed.Clear(n)
	f.queue.Clear()
	for _, b := range defs {
		if f.tree.Reachable(b) && f.defines.Add(b) {
			f.queue.Push(b)
		}
	}
}

// place puts a phi in w, which thereby becomes a definition.
func (f *Finder) place(dst []cfg.Block, w cfg.Block) []cfg.Block {
	if f.defines.Add(w) {
		f.queue.Push(w)
	}
	if f.placed.Add(w) {
		dst = append(dst, w)
	}
	return dst
}

func (f *Finder) aboveAll(def cfg.Block, uses []cfg.Block) bool {
	return !slices.ContainsFunc(uses, func(u cfg.Block) bool { return !f.tree.StrictlyDominates(def, u) })
}

func (f *Finder) markLive(uses []cfg.Block) {
	g := f.tree.Graph()
	f.live.Clear(g.Len())
	f.work = f.work[:0]
	for _, u := range uses {
		if f.tree.Reachable(u) && f.live.Add(u) {
			f.work = append(f.work, u)
		}
	}
	for len(f.work) > 0 {
		for _, p := range g.Preds(slice.Pop(&f.work)) {
			if !f.defines.Has(p) && f.live.Add(p) {
				f.work = append(f.work, p)
			}
		}
	}
}
