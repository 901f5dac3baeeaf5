package loop

import (
	"cmp"
	"errors"
	"iter"
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/slice"
)

// A Loop is a loop of a forest, and follows edits as the forest does.
//
// A natural loop stays the same *Loop for as long as its header has a back
// edge. An edit at the headers of an irreducible loop, or of one around it, may
// replace it with another. Once a loop has ended, only Exists may be called.
type Loop struct {
	forest   *Forest
	headers  []cfg.Block // sorted; nil for the forest's root
	parent   *Loop       // nil for the root, and once the loop has ended
	slot     int         // its index in the parent's children
	depth    int
	children []*Loop
	blocks   []cfg.Block // those in no child
	outer    *Loop       // while deriving: a loop around it, as in union-find
}

// Exists reports whether the loop is still in the forest.
func (l *Loop) Exists() bool { return l.parent != nil }

// Natural reports whether the loop has a single header, which dominates it.
// If not, it is irreducible.
func (l *Loop) Natural() bool { return l.checked().natural() }

// Header returns the header of a natural loop, or the lowest of an irreducible one.
func (l *Loop) Header() cfg.Block { return l.checked().headers[0] }

// Headers returns the blocks of the loop that none of its others dominates.
func (l *Loop) Headers() []cfg.Block { return slices.Clone(l.checked().headers) }

// Parent returns the smallest loop around l, or nil.
func (l *Loop) Parent() *Loop { return l.checked().parent.public() }

// Depth returns 1 for an outermost loop, 2 for a loop in that, and so on.
func (l *Loop) Depth() int { return l.checked().depth }

// Children returns the loops whose parent is l.
func (l *Loop) Children() []*Loop {
	children := slices.Clone(l.checked().children)
	slices.SortFunc(children, func(a, b *Loop) int { return cmp.Compare(a.headers[0], b.headers[0]) })
	return children
}

// Contains reports whether b is in l or in a loop inside it.
func (l *Loop) Contains(b cfg.Block) bool {
	inner := l.checked().forest.Innermost(b)
	for inner != nil && inner.depth > l.depth {
		inner = inner.parent
	}
	return inner == l
}

// Blocks returns the blocks of l, those of the loops inside it included.
func (l *Loop) Blocks() []cfg.Block { return slices.Sorted(l.checked().members()) }

// OwnBlocks returns the blocks whose innermost loop is l.
func (l *Loop) OwnBlocks() []cfg.Block { return slices.Sorted(slices.Values(l.checked().blocks)) }

// Latches returns the blocks of l that have an edge to one of its headers.
func (l *Loop) Latches() []cfg.Block {
	var latches []cfg.Block
	for _, e := range l.edgesIntoHeaders(true) {
		latches = append(latches, e.From)
	}
	return slices.Compact(latches)
}

// EntryEdges returns the edges into l from reachable blocks outside it, sorted
// and without repeats. With Blocks and Entries it is the witness of an
// irreducible loop.
func (l *Loop) EntryEdges() []cfg.Edge { return l.edgesIntoHeaders(false) }

// Entries returns the blocks where control can enter l. They are headers, and
// an irreducible loop has at least two.
func (l *Loop) Entries() []cfg.Block {
	if l.Natural() {
		return l.Headers() // it may be the graph's entry, which no edge need lead to
	}
	var entries []cfg.Block
	for _, e := range l.EntryEdges() {
		entries = append(entries, e.To)
	}
	slices.Sort(entries)
	return slices.Compact(entries)
}

// Preheader returns the source of the only edge into a natural loop, if that is
// its only edge, and otherwise cfg.None.
func (l *Loop) Preheader() cfg.Block {
	edges := l.EntryEdges()
	if len(edges) != 1 || len(l.forest.graph.Succs(edges[0].From)) != 1 {
		return cfg.None
	}
	return edges[0].From
}

// ExitEdges returns the edges that leave l, sorted and without repeats.
func (l *Loop) ExitEdges() []cfg.Edge {
	var exits []cfg.Edge
	blocks := l.Blocks()
	for _, b := range blocks {
		for _, succ := range l.forest.graph.Succs(b) {
			if _, inside := slices.BinarySearch(blocks, succ); !inside {
				exits = append(exits, cfg.Edge{From: b, To: succ})
			}
		}
	}
	return sortEdges(exits)
}

// Exits returns the blocks outside l that it has an edge to.
func (l *Loop) Exits() []cfg.Block {
	var exits []cfg.Block
	for _, e := range l.ExitEdges() {
		exits = append(exits, e.To)
	}
	slices.Sort(exits)
	return slices.Compact(exits)
}

func (l *Loop) edgesIntoHeaders(fromInside bool) []cfg.Edge {
	var edges []cfg.Edge
	f := l.checked().forest
	for _, h := range l.headers {
		for _, pred := range f.graph.Preds(h) {
			if f.tree.Reachable(pred) && f.comesFromWithin(l, pred) == fromInside {
				edges = append(edges, cfg.Edge{From: pred, To: h})
			}
		}
	}
	return sortEdges(edges)
}

func sortEdges(edges []cfg.Edge) []cfg.Edge {
	slices.SortFunc(edges, func(a, b cfg.Edge) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) })
	return slices.Compact(edges)
}

func (l *Loop) natural() bool { return len(l.headers) == 1 }

func (l *Loop) hasHeader(b cfg.Block) bool {
	_, found := slices.BinarySearch(l.headers, b)
	return found
}

// members yields the blocks of l and of the loops inside it.
func (l *Loop) members() iter.Seq[cfg.Block] {
	return func(yield func(cfg.Block) bool) {
		for stack := append(make([]*Loop, 0, 8), l); len(stack) > 0; {
			inner := slice.Pop(&stack)
			for _, b := range inner.blocks {
				if !yield(b) {
					return
				}
			}
			stack = append(stack, inner.children...)
		}
	}
}

// public hides the forest's root.
func (l *Loop) public() *Loop {
	if l == nil || l.headers == nil {
		return nil
	}
	return l
}

func (l *Loop) checked() *Loop {
	l.forest.mustHave(l.forest.graph.Entry())
	if l.headers != nil && !l.Exists() {
		panic(errors.New("loop: an edit has ended this loop"))
	}
	return l
}
