package cfg_test

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/test/graphgen"
)

func sorted(edges []cfg.Edge) []cfg.Edge {
	slices.SortFunc(edges, func(a, b cfg.Edge) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) })
	return edges
}

// replay applies an edit to a plain list of edges, as its documentation describes it.
func replay(edges []cfg.Edge, e cfg.Edit) []cfg.Edge {
	edge := cfg.Edge{From: e.From, To: e.To}
	remove := func() { i := slices.Index(edges, edge); edges = slices.Delete(edges, i, i+1) }
	handOver := func(from, to cfg.Block) {
		for i := range edges {
			if edges[i].From == from {
				edges[i].From = to
			}
		}
	}
	switch e.Kind {
	case cfg.EdgeAdded:
		edges = append(edges, edge)
	case cfg.EdgeRemoved:
		remove()
	case cfg.EdgeSplit:
		remove()
		edges = append(edges, cfg.Edge{From: e.From, To: e.Block}, cfg.Edge{From: e.Block, To: e.To})
	case cfg.BlockSplit:
		handOver(e.From, e.To)
		edges = append(edges, edge)
	case cfg.BlocksMerged:
		remove()
		handOver(e.To, e.From)
	}
	return edges
}

func TestFollowersHearEveryEdit(t *testing.T) {
	graphgen.Property{Graphs: 300, MaxBlocks: 12, Edits: 80, Start: func(s *graphgen.Source) func() error {
		g := s.Graph
		heard := graphgen.Edges(g)
		g.Follow(func(e cfg.Edit) {
			heard = replay(heard, e)
			if e.Kind == cfg.Rewritten {
				heard = graphgen.Edges(g)
			}
		})
		return func() error {
			var backward []cfg.Edge
			for v := range g.Blocks() {
				for _, u := range g.Preds(v) {
					backward = append(backward, cfg.Edge{From: u, To: v})
				}
			}
			forward := sorted(graphgen.Edges(g))
			if !slices.Equal(forward, sorted(backward)) || !slices.Equal(forward, sorted(heard)) || len(forward) != g.NumEdges() {
				return fmt.Errorf("%d edges: successors %v, predecessors %v, heard %v", g.NumEdges(), forward, backward, heard)
			}
			return nil
		}
	}}.Test(t)
}

func fork() *cfg.Graph {
	g := cfg.New(5, 0)
	for _, v := range []cfg.Block{1, 2, 1, 3} {
		g.AddEdge(0, v)
	}
	g.AddEdge(2, 3)
	return g
}

func TestEditsKeepEdgesInPlace(t *testing.T) {
	g := fork()
	expect := func(got []cfg.Block, want ...cfg.Block) {
		t.Helper()
		if !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
	g.RedirectEdge(0, 1, 4)
	expect(g.Succs(0), 4, 2, 1, 3)
	middle := g.SplitEdge(0, 3)
	expect(g.Succs(0), 4, 2, 1, middle)
	expect(g.Preds(3), middle, 2)
	g.RemoveEdge(0, 2)
	expect(g.Succs(0), 4, 1, middle)
	_ = append(g.Succs(2), 0)
	expect(g.Preds(2))
}

func TestRedirectInsertsFirst(t *testing.T) {
	g := fork()
	var kinds []cfg.EditKind
	stop := g.Follow(func(e cfg.Edit) { kinds = append(kinds, e.Kind) })
	g.RedirectEdge(0, 2, 4)
	stop()
	g.AddBlock()
	if want := []cfg.EditKind{cfg.EdgeAdded, cfg.EdgeRemoved}; !slices.Equal(kinds, want) {
		t.Errorf("heard %v, want %v", kinds, want)
	}
}

func TestLongBatchIsReportedOnce(t *testing.T) {
	g := fork()
	var heard []cfg.Edit
	g.Follow(func(e cfg.Edit) { heard = append(heard, e) })
	g.Batch(func() {
		for range 500 {
			g.Batch(func() { g.AddEdge(1, 2) })
		}
	})
	if len(heard) > 20 || heard[len(heard)-1].Kind != cfg.Rewritten {
		t.Errorf("heard %v", heard)
	}
}

func TestMisuseChangesNothing(t *testing.T) {
	for want, misuse := range map[string]func(*cfg.Graph){
		"no edge from block 1 to block 0": func(g *cfg.Graph) { g.RemoveEdge(1, 0) },
		"no edge from block 3 to block 2": func(g *cfg.Graph) { g.SplitEdge(3, 2) },
		"block 4 is not in the graph":     func(g *cfg.Graph) { g.RedirectEdge(0, 1, 4) },
		"block 9 is not in the graph":     func(g *cfg.Graph) { g.AddEdge(0, 9) },
		"block -1 is not in the graph":    func(g *cfg.Graph) { g.SplitBlock(cfg.None) },
		"cannot merge blocks 2 and 3":     func(g *cfg.Graph) { g.MergeBlocks(2, 3) },
		"cannot remove block 0":           func(g *cfg.Graph) { g.RemoveBlock(0) },
		"inside a batch":                  func(g *cfg.Graph) { g.Batch(func() { g.Follow(nil) }) },
	} {
		g := fork()
		g.RemoveBlock(4)
		func() {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, want) {
					t.Errorf("panic %q, want %q", got, want)
				}
			}()
			misuse(g)
		}()
		if g.Len() != 5 || g.Batching() || !slices.Equal(graphgen.Edges(g), graphgen.Edges(fork())) {
			t.Errorf("%q changed the graph", want)
		}
	}
}

func TestIndex(t *testing.T) {
	succs := map[string][]string{"a": {"c", "c"}, "dead": {"a"}}
	g, index := cfg.From([]string{"a", "dead"}, func(b string) []string { return succs[b] })
	if want := []cfg.Edge{{From: 0, To: 2}, {From: 0, To: 2}, {From: 1, To: 0}}; !slices.Equal(graphgen.Edges(g), want) {
		t.Errorf("edges %v, want %v", graphgen.Edges(g), want)
	}
	index.Bind(g.SplitBlock(0), "c")
	got := fmt.Sprintf("%d %d %q %q", index.Block("c"), index.Block("other"), index.Value(2), index.Value(cfg.None))
	if want := `3 -1 "" ""`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
