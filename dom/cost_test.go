package dom_test

import (
	"runtime"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/audit"
	"github.com/idom-go/idom/internal/test/graphgen"
)

// stepsPerEdit runs a workload of size n, and checks the tree half-way and at the end.
func stepsPerEdit(t *testing.T, w graphgen.Workload, n int) float64 {
	g := w.Graph(n)
	tree := dom.New(g)
	steps, check := tree.Steps, func() error { return compareWithFresh(tree) }
	if w.Post {
		post := dom.NewPost(g)
		steps = func() int { return tree.Steps() + post.Steps() }
		check = func() error { return audit.PostDominators(g, post) }
	}
	for i := range n {
		w.Edit(g, n, i)
		steps() // like a query, this leaves no edit waiting
		if i == n/2 || i == n-1 {
			if err := check(); err != nil {
				t.Fatal(err)
			}
		}
	}
	return float64(steps()) / float64(n*w.Edits)
}

func TestOrdinaryEditsDoNotCostTheFunction(t *testing.T) {
	for _, w := range graphgen.Workloads {
		t.Run(w.Name, func(t *testing.T) {
			small, large := stepsPerEdit(t, w, 1000), stepsPerEdit(t, w, 10_000)
			t.Logf("%.1f and %.1f steps an edit", small, large)
			if large > 1.25*small {
				t.Error("the cost grows with the function")
			}
		})
	}
}

// The first edit of each kind must not make scratch space as long as the graph.
func TestFirstEditsAllocateLittle(t *testing.T) {
	const blocks, at = 400_000, 200_000
	g := diamondsInLoops(blocks)
	tree := dom.New(g)
	tree.Follow(func(cfg.Edit, []dom.Change) {})
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for _, e := range [][2]cfg.Block{{1, 5}, {1, 4}, {0, 1}, {0, 1}, {1, 5}, {1, 4}} {
		graphgen.Toggle(g, cfg.Edge{From: at + e[0], To: at + e[1]})
	}
	runtime.ReadMemStats(&after)
	if bytes := after.TotalAlloc - before.TotalAlloc; bytes > blocks/10 {
		t.Errorf("six local edits allocated %d bytes", bytes)
	}
	if err := compareWithFresh(tree); err != nil {
		t.Error(err)
	}
}
