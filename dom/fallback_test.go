package dom_test

import (
	"math/rand/v2"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/test/graphgen"
)

// An update may be abandoned at any step, and in any of a region's targets.
func TestFallbackAtAnyStep(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	graphgen.Property{Graphs: 600, MaxBlocks: 80, Edits: 150, Start: func(s *graphgen.Source) func() error {
		tree := dom.New(s.Graph)
		return func() error {
			tree.SetSteps(rng.IntN(1 << rng.IntN(12)))
			return compareWithFresh(tree)
		}
	}}.Test(t)
}

func TestFallbackRebuildsOnlyTheSubtreeConcerned(t *testing.T) {
	const before, size = 1000, 50
	g := diamondsInLoops(before)
	top := cfg.Block(g.Len() - 1)
	last := top
	for range size - 1 { // a path with edges both ways, and one edge back out of it
		next := g.AddBlock()
		g.AddEdge(last, next)
		g.AddEdge(next, last)
		last = next
	}
	g.AddEdge(last, 1)
	tree := dom.New(g)
	tree.SetSteps(0)
	for fallbacks := 1; fallbacks <= 2; fallbacks++ {
		graphgen.Toggle(g, cfg.Edge{From: top, To: last})
		if tree.Stats().Fallbacks != fallbacks || tree.Solved() != size {
			t.Errorf("%+v, and %d blocks were rebuilt, want %d", tree.Stats(), tree.Solved(), size)
		}
		if err := compareWithFresh(tree); err != nil {
			t.Fatal(err)
		}
	}
}
