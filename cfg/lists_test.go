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

func TestSplitsOfParallelEdgesResume(t *testing.T) {
	const n = 6000
	for _, targets := range []int{1, 3} {
		g := cfg.New(1+targets, 0)
		for i := range n {
			g.AddEdge(0, cfg.Block(1+i%targets))
		}
		for i := range n {
			if middle := g.SplitEdge(0, cfg.Block(1+i%targets)); g.Succs(0)[i] != middle {
				t.Fatalf("%d targets: split %d took another edge", targets, i)
			}
		}
		if g.Steps() > 3*n {
			t.Errorf("%d targets: %d chunks searched in %d splits", targets, g.Steps(), n)
		}
	}
}

// Runs of splits alternate with the edits that make their record stale.
func TestSplitsTakeTheFirstParallelEdge(t *testing.T) {
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 0))
		g := cfg.New(4, 0)
		target := func() cfg.Block { return cfg.Block(1 + r.IntN(3)) }
		for range 600 {
			g.AddEdge(0, target())
		}
		for step := range 600 {
			v := target()
			i, j := slices.Index(g.Succs(0), v), slices.Index(g.Preds(v), 0)
			switch edit := r.IntN(20); {
			case i < 0 || edit == 0:
				g.AddEdge(0, v)
			case edit == 1:
				g.RemoveEdge(0, g.Succs(0)[r.IntN(i+1)])
			case edit == 2:
				g.RedirectEdge(0, g.Succs(0)[r.IntN(i+1)], v)
			case edit == 3:
				g.MergeBlocks(0, g.SplitBlock(0))
			default:
				if middle := g.SplitEdge(0, v); g.Succs(0)[i] != middle || g.Preds(v)[j] != middle {
					t.Fatalf("seed %d, step %d: the split took a later edge", seed, step)
				}
			}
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

func TestOtherEditsOfParallelEdgesDoNotRescan(t *testing.T) {
	const n = 6000
	redirected, paired := cfg.New(3, 0), cfg.New(n+1, 0)
	for b := range cfg.Block(n) {
		redirected.AddEdge(0, 1)
		paired.AddEdge(b+1, 0)
		paired.AddEdge(b+1, 0)
	}
	for b := range cfg.Block(n) {
		redirected.RedirectEdge(0, 1, 2)
		paired.RemoveEdge(n-b, 0)
	}
	if redirected.Steps() > 3*n || paired.Steps() > 3*n {
		t.Errorf("%d and %d chunks searched in %d edits", redirected.Steps(), paired.Steps(), n)
	}
}
