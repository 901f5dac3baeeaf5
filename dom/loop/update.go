package loop

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/algo/marks"
	"github.com/idom-go/idom/internal/algo/slice"
)

// scratch is the working space of updates.
type scratch struct {
	derivation derivation
	work       []cfg.Block
	edges      []cfg.Edge // that the edit has brought alive, or taken away
	frontier   []cfg.Block
	detached   []cfg.Block
	unchecked  []node
	levels     []*Loop
	affected   marks.Set[cfg.Block] // blocks with a new idom
	derived    marks.Set[cfg.Block]
	seen       marks.Set[cfg.Block]
	fellBack   bool // whether this update has derived existing loops again

	moved    []*Loop // whose depth may be wrong
	headless []*Loop
	ended    map[cfg.Block]*Loop // natural loops that may come back within the update
}

// update follows one step of an edit, and counts it.
func (f *Forest) update(e cfg.Edit, changes []dom.Change) {
	f.stats.Updates++
	f.fellBack = false
	f.apply(e, changes)
	if f.fellBack {
		f.stats.Fallbacks++
	}
}

func (f *Forest) apply(e cfg.Edit, changes []dom.Change) {
	if n := f.graph.Len(); n > len(f.inner) {
		f.inner = slice.Extend(f.inner, n)
		f.slot = slice.Extend(f.slot, n)
		f.derivation.rank = slice.Extend(f.derivation.rank, n)
		marks.Grow(n, &f.affected, &f.derived, &f.seen, &f.derivation.member)
	}
	switch e.Kind {
	case cfg.EdgeAdded:
		f.afterInsertion(e.From, e.To, changes)
	case cfg.EdgeRemoved:
		f.afterDeletion(e.From, e.To, changes)
	case cfg.EdgeSplit:
		if f.inner[e.From] != nil {
			f.moveBlock(e.Block, f.host(e.Block, e.To))
		}
	case cfg.BlockSplit:
		f.moveBlock(e.To, f.inner[e.From])
	case cfg.BlocksMerged:
		f.moveBlock(e.To, nil)
	case cfg.Rewritten:
		f.rebuild()
	}
	f.ended = nil
	f.updateDepths()
}

func (f *Forest) rebuild() {
	f.stats.Builds++
	for b := range cfg.Block(len(f.inner)) {
		f.remove(b)
	}
	f.endHeadless()
	f.derivation.blocks = slices.AppendSeq(f.derivation.blocks[:0], f.tree.Preorder(f.graph.Entry()))
	f.derive(&f.root)
}

// noteChanges marks the blocks that have a new idom, and lists the edge x → y
// and the exits of any region that it has brought alive or cut off. inRegion
// tells the blocks of that region.
func (f *Forest) noteChanges(x, y cfg.Block, changes []dom.Change, inRegion func(cfg.Block) bool) {
	f.affected.Clear(f.graph.Len())
	f.edges = append(f.edges[:0], cfg.Edge{From: x, To: y})
	for _, c := range changes {
		if c.Old != cfg.None && c.New != cfg.None {
			f.affected.Add(c.Block)
			continue
		}
		for _, w := range f.graph.Succs(c.Block) {
			if !inRegion(w) {
				f.edges = append(f.edges, cfg.Edge{From: c.Block, To: w})
			}
		}
	}
}

// leadsTo reports whether a path among the children of one parent, and their
// subtrees, leads from the sibling source to a block on the work list.
func (f *Forest) leadsTo(source cfg.Block) bool {
	parent := f.tree.Idom(source)
	f.seen.Clear(f.graph.Len())
	defer func() { f.work = f.work[:0] }()
	for i := 0; i < len(f.work); i++ { // breadth first: a way round is usually short
		if !f.tree.Reachable(f.work[i]) {
			continue
		}
		switch sibling := f.support(f.work[i], parent); {
		case sibling == source:
			return true
		case sibling != parent && f.seen.Add(sibling):
			f.pushForwardPreds(sibling)
		}
	}
	return false
}

func (f *Forest) pushForwardPreds(b cfg.Block) {
	for _, pred := range f.graph.Preds(b) {
		if !f.tree.Dominates(b, pred) {
			f.work = append(f.work, pred)
		}
	}
}

// updateDepths renumbers the loops that have moved, and those inside them. Going
// from the outside in, no loop is renumbered twice.
func (f *Forest) updateDepths() {
	if len(f.moved) == 0 {
		return
	}
	f.moved = slices.DeleteFunc(f.moved, func(l *Loop) bool { return !l.Exists() })
	slices.SortFunc(f.moved, func(a, b *Loop) int {
		if order := f.tree.Compare(f.apex(a), f.apex(b)); order != 0 {
			return order
		}
		return len(a.headers) - len(b.headers)
	})
	for _, moved := range f.moved {
		f.levels = append(f.levels[:0], moved)
		for len(f.levels) > 0 {
			l := slice.Pop(&f.levels)
			if l.depth != l.parent.depth+1 {
				l.depth = l.parent.depth + 1
				f.levels = append(f.levels, l.children...)
			}
		}
	}
	f.moved = f.moved[:0]
}
