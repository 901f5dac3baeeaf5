package classic_test

import (
	"fmt"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/classic"
	"github.com/idom-go/idom/internal/audit"
	"github.com/idom-go/idom/internal/study"
	"github.com/idom-go/idom/internal/test/graphgen"
	"github.com/idom-go/idom/internal/test/oracle"
)

// eachAlgorithm runs a test for every algorithm, local included.
func eachAlgorithm(t *testing.T, test func(*testing.T, func(*cfg.Graph) classic.Tree)) {
	for _, a := range study.Algorithms {
		t.Run(a.Name, func(t *testing.T) { t.Parallel(); test(t, a.New) })
	}
}

func againstOracle(g *cfg.Graph, tree classic.Tree) func() error {
	return func() error {
		want := oracle.Dominators(g)
		for u := range g.Blocks() {
			if tree.Idom(u) != want.Idom(u) {
				return fmt.Errorf("Idom(%d) = %d, want %d", u, tree.Idom(u), want.Idom(u))
			}
			for v := range g.Blocks() {
				if tree.Dominates(u, v) != want.Dominates(u, v) {
					return fmt.Errorf("Dominates(%d, %d) = %v", u, v, tree.Dominates(u, v))
				}
			}
		}
		return nil
	}
}

func TestAgainstOracle(t *testing.T) {
	eachAlgorithm(t, func(t *testing.T, build func(*cfg.Graph) classic.Tree) {
		start := func(s *graphgen.Source) func() error { return againstOracle(s.Graph, build(s.Graph)) }
		graphgen.Property{Graphs: 100, MaxBlocks: 20, Edits: 50, Start: start}.Test(t)
		graphgen.Property{Graphs: 200, MaxBlocks: 20, Edits: 80, Edit: (*graphgen.Source).Flip, Start: start}.Test(t)
		graphgen.EveryFlip(t, 3, func(g *cfg.Graph) func() error { return againstOracle(g, build(g)) })
	})
}

// Long runs of flips let what an algorithm remembers between updates grow stale.
func TestLongRuns(t *testing.T) {
	eachAlgorithm(t, func(t *testing.T, build func(*cfg.Graph) classic.Tree) {
		graphgen.Property{Graphs: 200, MaxBlocks: 80, Edits: 400, Edit: (*graphgen.Source).Flip, Start: func(s *graphgen.Source) func() error {
			tree := build(s.Graph)
			return func() error { return audit.Dominators(s.Graph, tree.Idom) }
		}}.Test(t)
	})
}

func TestAwkwardShapes(t *testing.T) {
	eachAlgorithm(t, func(t *testing.T, build func(*cfg.Graph) classic.Tree) {
		for _, shape := range graphgen.ShapeNames {
			g, flips := graphgen.Shape(shape, 40)
			check := againstOracle(g, build(g))
			for i := range 2 * len(flips) {
				graphgen.Toggle(g, flips[i/2])
				if check() != nil {
					t.Fatalf("%s, flip %v: %v", shape, flips[i/2], check())
				}
			}
		}
	})
}

func Example() {
	g := cfg.New(3, 0, cfg.Edge{From: 0, To: 1}, cfg.Edge{From: 1, To: 2})
	trees := []classic.Tree{classic.SLT(g), classic.DBS(g), dom.New(g)}
	g.AddEdge(0, 2)
	for _, tree := range trees {
		fmt.Print(tree.Idom(2), " ")
	}
	// Output: 0 0 0
}
