package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"time"

	"gonum.org/v1/gonum/graph/flow"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/study/trace"
)

// repeatFor is how long a build is repeated, as in the peer.
const repeatFor = 300 * time.Millisecond

func meanSeconds(run func()) float64 {
	began, runs := time.Now(), 0
	for batch := 1; time.Since(began) < repeatFor; batch += batch/4 + 1 {
		for range batch {
			run()
		}
		runs += batch
	}
	return time.Since(began).Seconds() / float64(runs)
}

// buildSuite times the static build, over and over, as a compiler would run it.
func buildSuite(w *workspace) {
	header("Graph", "Blocks", "idom, µs", "LLVM, µs", "gonum, µs", "Times as fast as LLVM", "as gonum", "`dom.Verify`, µs")
	bodies := readBodies(filepath.Join(w.corpus, "duk.ll"))
	smallest := slices.MinFunc(bodies, func(a, b body) int { return len(a.succs) - len(b.succs) })
	t, _ := inline([]body{smallest}, 1, rand.New(rand.NewPCG(1, 0)))
	w.compareBuilds("real functions", t)
	for _, blocks := range []int{1, 100, 1000, 10_000, 100_000, 1_000_000} {
		t, _ := inline(bodies, blocks, rand.New(rand.NewPCG(1, 0)))
		w.compareBuilds("real functions", t)
	}
	if w.hasGraphs() {
		for _, file := range largeGraphs {
			g := w.readGraph(file)
			w.compareBuilds(stem(file), &trace.Trace{Vertices: g.CFG.Len(), Entry: g.CFG.Entry(), Edges: g.Edges})
		}
	}
}

func (w *workspace) compareBuilds(name string, t *trace.Trace) {
	g, other := t.Graph(), simple.NewDirectedGraph()
	for _, e := range t.Edges {
		if e.From != e.To { // gonum's graph refuses self-loops, which change no dominator
			other.SetEdge(simple.Edge{F: simple.Node(e.From), T: simple.Node(e.To)})
		}
	}
	// The two take turns, and each keeps its best.
	var peer trace.Result
	path, ours, llvms := w.save("build", t), math.Inf(1), math.Inf(1)
	for range 5 {
		peer = replay(w.peer, "-repeat", path)[0]
		ours, llvms = min(ours, meanSeconds(func() { dom.New(g).Close() })), min(llvms, peer.BuildSeconds)
	}
	var theirs flow.DominatorTree
	gonums := meanSeconds(func() { theirs = flow.Dominators(simple.Node(t.Entry), other) })

	tree := dom.New(g)
	mustAgree(name, trace.Result{Hash: trace.Hash(g, tree)}, peer)
	for b := range g.Blocks() {
		if idom := theirs.DominatorOf(int64(b)); idom != nil && idom.ID() != int64(tree.Idom(b)) {
			must(0, fmt.Errorf("%s: idom and gonum disagree on block %d", name, b))
		}
	}
	verify := meanSeconds(func() { must(0, dom.Verify(g, tree.Idom)) })
	row(name, fmt.Sprint(t.Vertices), figure(1e6*ours), figure(1e6*llvms), figure(1e6*gonums),
		figure(llvms/ours), figure(gonums/ours), figure(1e6*verify))
}
