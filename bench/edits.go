package main

import (
	"fmt"
	"math"
	"runtime"
	"time"

	"github.com/idom-go/idom/df"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/internal/audit"
	"github.com/idom-go/idom/internal/test/graphgen"
)

const (
	fewBranches, manyBranches = 3000, 30_000
	editRounds                = 5
)

// editsSuite times ordinary edits at two sizes. An edit that costs what it
// changes takes as long at both.
func editsSuite(*workspace) {
	few, many := fmt.Sprint("µs at ", fewBranches), fmt.Sprint("at ", manyBranches)
	header("Edit", "Tree", few, many, "With loops and phis, "+few, many)
	for _, w := range graphgen.Workloads {
		cells := []string{w.Name, "dominators"}
		if w.Post {
			cells[1] = "both"
		}
		for _, all := range []bool{false, true} {
			for _, n := range []int{fewBranches, manyBranches} {
				best, began := math.Inf(1), time.Now()
				for round := 0; round < editRounds && time.Since(began).Seconds() < patienceSeconds; round++ {
					best = min(best, timeEdits(w, n, all))
				}
				cells = append(cells, figure(1e6*best))
			}
		}
		row(cells...)
	}
}

// timeEdits returns the mean seconds of an edit in one run of a workload. With
// all, the loop forest and the phis of one variable are live too.
func timeEdits(w graphgen.Workload, n int, all bool) float64 {
	g := w.Graph(n)
	tree := dom.New(g)
	if all {
		loop.New(tree)
		df.Track(tree, g.Entry(), g.Succs(g.Entry())[0])
	}
	var post *dom.PostTree
	if w.Post {
		post = dom.NewPost(g)
	}
	runtime.GC()
	began := time.Now()
	for i := range n {
		w.Edit(g, n, i)
		if w.Post {
			post.Ipdom(g.Entry()) // a query leaves no edit waiting
		}
	}
	seconds := time.Since(began).Seconds()
	must(0, audit.Dominators(g, tree.Idom))
	if w.Post {
		must(0, audit.PostDominators(g, post))
	}
	return seconds / float64(n*w.Edits)
}
