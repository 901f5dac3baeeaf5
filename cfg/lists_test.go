package cfg_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/test/graphgen"
)

// Block 0 has a long list of each kind. The oracle is a pair of plain slices.
func TestLongListsKeepTheirOrder(t *testing.T) {
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 0))
		blocks := 2 + r.IntN(400)
		g := cfg.New(blocks, 0)
		var succs, preds []cfg.Block
		add := func() {
			b := cfg.Block(1 + r.IntN(blocks-1))
			g.AddEdge(0, b)
			g.AddEdge(b, 0)
			succs, preds = append(succs, b), append(preds, b)
		}
		for range 200 {
			add()
		}
		for step := 0; len(succs) > 0; step++ {
			v, u := succs[r.IntN(len(succs))], preds[r.IntN(len(preds))]
			i, j := slices.Index(succs, v), slices.Index(preds, u)
			switch r.IntN(4) {
			case 0:
				add()
			case 1:
				succs[i], preds[j] = g.SplitEdge(0, v), g.SplitEdge(u, 0)
			default:
				g.RemoveEdge(0, v)
				g.RemoveEdge(u, 0)
				succs, preds = slices.Delete(succs, i, i+1), slices.Delete(preds, j, j+1)
			}
			if !slices.Equal(g.Succs(0), succs) || !slices.Equal(g.Preds(0), preds) {
				t.Fatalf("seed %d, step %d: lists %v and %v, want %v and %v", seed, step, g.Succs(0), g.Preds(0), succs, preds)
			}
		}
	}
}

func TestSweepsDoNotRescanLongLists(t *testing.T) {
	const n = 5000
	for _, w := range graphgen.Workloads {
		g := w.Graph(n)
		for i := range n {
			w.Edit(g, n, i)
		}
		if g.Steps() > 4*n {
			t.Errorf("%s: %d chunks searched in %d edits", w.Name, g.Steps(), n)
		}
	}
}

func TestRemovingTheOldestEdgeMovesNoOther(t *testing.T) {
	g, flips := graphgen.Shape("ladder", 1000)
	exit := flips[0].To
	second := &g.Preds(exit)[1]
	g.RemoveEdge(g.Preds(exit)[0], exit)
	if &g.Preds(exit)[0] != second {
		t.Error("the rest of the list was shifted")
	}
}
