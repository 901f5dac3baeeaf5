package trace

import (
	"slices"

	"github.com/idom-go/idom/cfg"
)

// Record returns a trace that starts with g as it is, and grows with each edit of
// it. g must not be edited in a batch.
//
// A trace has only edges, so a block that comes later is there from the start, without
// any. A split or a merge becomes the insertions and deletions that have its effect, the
// insertions first, as a pass of LLVM's would report them to its tree.
func Record(g *cfg.Graph) *Trace {
	t := &Trace{Vertices: g.Len(), Entry: g.Entry(), Edges: slices.Collect(g.Edges())}
	steps := func(kind StepKind, from cfg.Block, targets ...cfg.Block) {
		for _, to := range targets {
			t.Steps = append(t.Steps, Step{kind, from, to})
		}
	}
	g.Follow(func(e cfg.Edit) {
		t.Vertices = g.Len()
		switch e.Kind {
		case cfg.EdgeAdded:
			steps(Insert, e.From, e.To)
		case cfg.EdgeRemoved:
			steps(Delete, e.From, e.To)
		case cfg.EdgeSplit:
			steps(Insert, e.Block, e.To)
			steps(Insert, e.From, e.Block)
			steps(Delete, e.From, e.To)
		case cfg.BlockSplit:
			steps(Insert, e.To, g.Succs(e.To)...)
			steps(Insert, e.From, e.To)
			steps(Delete, e.From, g.Succs(e.To)...)
		case cfg.BlocksMerged:
			steps(Insert, e.From, g.Succs(e.From)...)
			steps(Delete, e.From, e.To)
			steps(Delete, e.To, g.Succs(e.From)...)
		case cfg.Rewritten:
			panic("trace: cannot record a batch")
		}
	})
	return t
}
