package dom_test

import (
	"testing"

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
