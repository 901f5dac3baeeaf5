package loop

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/csr"
	"github.com/idom-go/idom/internal/algo/marks"
	"github.com/idom-go/idom/internal/algo/scc"
)

// A derivation finds the loops within a set of blocks from scratch. The blocks
// go by their rank, which is their index in the set's preorder.
type derivation struct {
	blocks   []cfg.Block
	member   marks.Set[cfg.Block]
	rank     []cfg.Block // by block
	level    []int32     // by rank: its index in path
	path     []cfg.Block // the ranks of the current block's dominators
	siblings []cfg.Edge  // from the rank of an edge's support to that of its target
	sources  []cfg.Block // where each of those edges really starts
	closing  []cfg.Edge  // from a cycle's first header to the index of an edge on it
	lists    csr.Lists
	cycles   scc.Finder
	headers  []cfg.Block
}

// derive replaces the loops within f.derivation.blocks, and leaves the outermost
// nodes in parent. No loop may straddle the set's border, apart from those
// around all of it.
func (f *Forest) derive(parent *Loop) {
	d := &f.derivation
	slices.SortFunc(d.blocks, f.tree.Compare)
	d.member.Clear(f.graph.Len())
	for i, b := range d.blocks {
		d.member.Add(b)
		d.rank[b] = cfg.Block(i)
		f.remove(b)
	}
	f.endHeadless()
	for _, b := range d.blocks {
		f.moveBlock(b, parent)
	}
	f.findSiblingCycles()

	// Inner loops come first, so a flood takes each in one step.
	outermost := func(_ *Loop, b cfg.Block) node { return node{b, f.inner[b].outermostBelow(parent)} }
	for rank, b := range slices.Backward(d.blocks) {
		if f.pushLatches(b) {
			l := f.begin(parent, b)
			f.moveBlock(b, l)
			f.flood(l, outermost)
		}
		if edges := d.lists.Of(cfg.Block(rank)); len(edges) > 0 {
			f.flood(f.beginIrreducible(parent, edges), outermost)
		}
	}
}

// pushLatches adds the sources of b's back edges to the work list, which is
// empty, and reports whether there are any.
func (f *Forest) pushLatches(b cfg.Block) bool {
	for _, pred := range f.graph.Preds(b) {
		if f.tree.Dominates(b, pred) {
			f.work = append(f.work, pred)
		}
	}
	return len(f.work) > 0
}

// beginIrreducible starts the loop of the cycle that the given sibling edges
// form, and puts their sources on the work list.
func (f *Forest) beginIrreducible(parent *Loop, edges []cfg.Block) *Loop {
	d := &f.derivation
	d.headers = d.headers[:0]
	for _, i := range edges {
		d.headers, f.work = append(d.headers, d.blocks[d.siblings[i].To]), append(f.work, d.sources[i])
	}
	slices.Sort(d.headers)
	l := f.begin(parent, slices.Compact(d.headers)...)
	for _, h := range l.headers {
		f.move(node{h, f.inner[h].outermostBelow(parent)}, l)
	}
	return l
}

// outermostBelow returns the child of parent that is or holds l, or nil if l is parent.
func (l *Loop) outermostBelow(parent *Loop) *Loop {
	if l == parent {
		return nil
	}
	step := func(l *Loop) *Loop {
		if l.outer != nil {
			return l.outer
		}
		return l.parent
	}
	top := l
	for top.parent != parent {
		top = step(top)
	}
	for l != top {
		next := step(l)
		l.outer, l = top, next
	}
	return top
}

// findSiblingCycles lists, for the first header of each irreducible loop, the
// edges that run between its headers' subtrees.
func (f *Forest) findSiblingCycles() {
	d := &f.derivation
	f.findSiblingEdges()
	d.lists.Build(len(d.blocks), d.siblings)
	leaders := d.cycles.Leaders(len(d.blocks), d.lists.Of)
	d.closing = d.closing[:0]
	for i, e := range d.siblings {
		if leaders[e.From] == leaders[e.To] {
			d.closing = append(d.closing, cfg.Edge{From: leaders[e.To], To: cfg.Block(i)})
		}
	}
	d.lists.Build(len(d.blocks), d.closing)
}

// findSiblingEdges turns each cross edge into an edge between siblings: from
// the one above its source to its target.
func (f *Forest) findSiblingEdges() {
	d := &f.derivation
	d.path, d.level, d.siblings, d.sources = d.path[:0], d.level[:0], d.siblings[:0], d.sources[:0]
	levelBelow := func(parent cfg.Block) int32 {
		if parent == cfg.None || !d.member.Has(parent) {
			return 0
		}
		return d.level[d.rank[parent]] + 1
	}
	for rank, b := range d.blocks {
		level := levelBelow(f.tree.Idom(b))
		d.path, d.level = append(d.path[:level], cfg.Block(rank)), append(d.level, level)
		for _, w := range f.graph.Succs(b) {
			parent := f.tree.Idom(w)
			if parent == b || !d.member.Has(w) || f.tree.Dominates(w, b) {
				continue
			}
			if support := d.path[levelBelow(parent)]; f.tree.Idom(d.blocks[support]) == parent {
				d.siblings, d.sources = append(d.siblings, cfg.Edge{From: support, To: d.rank[w]}), append(d.sources, b)
			}
		}
	}
}
