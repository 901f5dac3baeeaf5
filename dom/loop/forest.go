// Package loop keeps the loop forest of a graph current while it is edited.
//
// The forest is that of Sreedhar, Gao and Lee. It depends on dominance alone, so
// it is the same whatever edits led to the graph, and it covers irreducible
// graphs. It has two kinds of loop:
//
//   - A block with an edge from a block that it dominates heads a natural loop.
//     The loop holds the blocks that the header dominates and that can reach it
//     through such blocks.
//   - Siblings in the dominator tree that can all reach each other, without
//     passing their parent, head an irreducible loop together. It holds the
//     blocks that they dominate and that can reach them in the same way.
//
// Two loops are nested or disjoint. The graph is reducible when it has no
// irreducible loop. Blocks that the entry cannot reach are in no loop.
//
// Lists of blocks are sorted by number, and lists of loops by their lowest
// header. The queries of a forest and of its loops do not write, so goroutines
// may share them between edits.
package loop

import (
	"errors"
	"iter"
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/algo/slice"
)

// A Forest is the live loop forest of a graph.
type Forest struct {
	tree  *dom.Tree
	graph *cfg.Graph
	stop  func() // nil once closed
	stats dom.Stats

	root        Loop    // holds what is in no loop
	inner       []*Loop // by block; nil if unreachable
	slot        []int32 // by block: its index in its loop's blocks
	irreducible int

	scratch
}

// New builds the loop forest of tree's graph in near-linear time, and keeps it
// current until Close is called.
func New(tree *dom.Tree) *Forest {
	f := &Forest{tree: tree, graph: tree.Graph()}
	f.root.forest = f
	f.stop = tree.Follow(f.update)
	f.apply(cfg.Edit{Kind: cfg.Rewritten}, nil)
	return f
}

// Close detaches the forest from its tree, after which it must not be used.
func (f *Forest) Close() {
	if f.stop != nil {
		f.stop()
		f.stop = nil
	}
}

// Tree returns the dominator tree that the forest follows.
func (f *Forest) Tree() *dom.Tree { return f.tree }

// Stats returns the work done so far, even once the forest is closed. A forest
// has no budget. Its fallbacks are the updates that changed the headers of an
// irreducible loop, and so derived that part of the forest from scratch.
func (f *Forest) Stats() dom.Stats { return f.stats }

// Reducible reports, in constant time, whether every loop is natural.
func (f *Forest) Reducible() bool {
	f.mustHave(f.graph.Entry())
	return f.irreducible == 0
}

// Innermost returns the smallest loop that holds b, or nil if none does.
func (f *Forest) Innermost(b cfg.Block) *Loop {
	f.mustHave(b)
	return f.inner[b].public()
}

// Depth returns the number of loops that hold b.
func (f *Forest) Depth(b cfg.Block) int {
	if l := f.Innermost(b); l != nil {
		return l.depth
	}
	return 0
}

// Outermost returns the loops that are in no other.
func (f *Forest) Outermost() []*Loop { return f.root.Children() }

// All yields every loop, each before those inside it. The loops are those at
// the start of the walk, so the caller may edit the graph; one that an edit
// ends on the way is left out.
func (f *Forest) All() iter.Seq[*Loop] {
	return func(yield func(*Loop) bool) {
		var all []*Loop
		for stack := []*Loop{&f.root}; len(stack) > 0; {
			l := slice.Pop(&stack)
			children := l.Children()
			slices.Reverse(children)
			all, stack = append(all, l), append(stack, children...)
		}
		for _, l := range all[1:] {
			if l.Exists() && !yield(l) {
				return
			}
		}
	}
}

// mustHave panics if b is not in the graph, the forest or its tree is closed, or
// a batch is open. Each query of the tree checks all but the forest.
func (f *Forest) mustHave(b cfg.Block) {
	if f.stop == nil {
		panic(errors.New("loop: the forest is closed"))
	}
	_ = f.tree.Reachable(b)
}
