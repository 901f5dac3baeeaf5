package cut_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom/cut"
	"github.com/idom-go/idom/internal/test/graphgen"
	"github.com/idom-go/idom/internal/test/oracle"
)

func compareWithRemoval(g *cfg.Graph, c *cut.Cuts) error {
	points, bridges, whole := oracle.Points(g), oracle.Bridges(g), oracle.CountComponents(g, cfg.None) == 1
	got := fmt.Sprint(c.Points(), c.Bridges(), c.StronglyConnected(), c.TwoEdgeConnected(), c.TwoVertexConnected())
	want := fmt.Sprint(points, bridges, whole, whole && bridges == nil, whole && points == nil && len(slices.Collect(g.Blocks())) > 2)
	if got != want {
		return fmt.Errorf("got %s, want %s", got, want)
	}
	for e := range g.Edges() {
		if c.IsBridge(e.From, e.To) != slices.Contains(bridges, e) {
			return fmt.Errorf("IsBridge(%v) = %v", e, c.IsBridge(e.From, e.To))
		}
	}
	return nil
}

func TestCutsAfterEveryEdit(t *testing.T) {
	graphgen.Property{Graphs: 400, MaxBlocks: 12, Edits: 40, Start: func(s *graphgen.Source) func() error {
		c := cut.New(s.Graph)
		return func() error { return compareWithRemoval(s.Graph, c) }
	}}.Test(t)
	graphgen.EveryFlip(t, 3, func(g *cfg.Graph) func() error {
		c := cut.New(g)
		return func() error { return compareWithRemoval(g, c) }
	})
}

// The oracle tries every set of blocks.
func TestTwoEdgeConnectedSubgraph(t *testing.T) {
	larger := 0
	for seed := range uint64(400) {
		s := graphgen.New(seed, 7)
		for range 2 * s.Graph.Len() {
			s.Graph.AddEdge(s.Block(), s.Block())
		}
		b := s.Block()
		got, want := cut.TwoEdgeConnectedSubgraph(s.Graph, b), oracle.TwoEdgeConnectedSubgraph(s.Graph, b)
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d, block %d: got %v, want %v", seed, b, got, want)
		}
		if len(got) > 1 && len(got) < s.Graph.Len() {
			larger++
		}
	}
	if larger < 20 {
		t.Errorf("only %d subgraphs were neither trivial nor whole", larger)
	}
}

func Example() {
	g := cfg.New(3, 0)
	for _, b := range []cfg.Block{1, 2} { // two loops that meet in block 0
		g.AddEdge(0, b)
		g.AddEdge(b, 0)
	}
	cuts := cut.New(g)
	fmt.Println(cuts.Points(), cuts.Bridges())
	g.AddEdge(1, 2)
	g.AddEdge(2, 1)
	fmt.Println(cuts.Points(), cuts.Bridges(), cuts.TwoVertexConnected())
	// Output:
	// [0] [{0 1} {0 2} {1 0} {2 0}]
	// [] [] true
}
