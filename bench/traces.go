package main

import (
	"math/rand/v2"
	"os"
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/study/trace"
	"github.com/idom-go/idom/internal/test/graphgen"
	"github.com/idom-go/idom/internal/test/oracle"
	"github.com/idom-go/idom/ssa/llvm"
)

const (
	passesUpdates = 4000
	shapeRounds   = 100
)

// A body is the graph of a real function that returns.
type body struct {
	succs [][]cfg.Block
	ret   cfg.Block
}

func readBodies(path string) (bodies []body) {
	for _, f := range must(llvm.Parse(path, must(os.ReadFile(path)))).Funcs() {
		next := body{ret: cfg.None}
		for b := range f.Blocks() {
			next.succs = append(next.succs, slices.Compact(slices.Sorted(slices.Values(f.Graph().Succs(b.ID())))))
			if b.Terminator().Op() == llvm.Ret {
				next.ret = b.ID()
			}
		}
		if len(next.succs) > 3 && next.ret != cfg.None && f.Dom().Reachable(next.ret) {
			bodies = append(bodies, next)
		}
	}
	return bodies
}

// A site is one copy of a body within a larger graph.
type site struct{ entry, end, ret cfg.Block }

// inline joins random bodies end to end, as inlining would, and returns the
// site of each block.
func inline(bodies []body, blocks int, rng *rand.Rand) (*trace.Trace, []site) {
	t, sites := &trace.Trace{}, []site(nil)
	for len(sites) < blocks {
		b, base := bodies[rng.IntN(len(bodies))], cfg.Block(len(sites))
		if base > 0 {
			t.Edges = append(t.Edges, cfg.Edge{From: sites[base-1].ret, To: base})
		}
		for u, succs := range b.succs {
			sites = append(sites, site{base, base + cfg.Block(len(b.succs)), base + b.ret})
			for _, v := range succs {
				t.Edges = append(t.Edges, cfg.Edge{From: base + cfg.Block(u), To: base + v})
			}
		}
	}
	t.Vertices = len(sites)
	return t, sites
}

// passesTrace folds and threads branches, with a query after each update. Old
// branches come back and no site loses its way out, so the graph stays alive.
func passesTrace(bodies []body, blocks int) *trace.Trace {
	rng := rand.New(rand.NewPCG(1, 0))
	t, sites := inline(bodies, blocks, rng)
	g := t.Graph()
	update := func(kind trace.StepKind, u, v cfg.Block) {
		step, s := trace.Step{Kind: kind, U: u, V: v}, sites[u]
		step.Apply(g)
		t.Steps = append(t.Steps, step, trace.Step{Kind: trace.Query, U: s.entry + cfg.Block(rng.IntN(int(s.end-s.entry))), V: v})
	}
	var removed []cfg.Edge
	for len(t.Steps) < 2*passesUpdates {
		if len(removed) > t.Vertices/20 {
			i := rng.IntN(len(removed))
			if e := removed[i]; !g.HasEdge(e.From, e.To) {
				update(trace.Insert, e.From, e.To)
			}
			removed = slices.Delete(removed, i, i+1)
			continue
		}
		u := cfg.Block(rng.IntN(t.Vertices))
		s, succs := sites[u], slices.Clone(g.Succs(u))
		if u == s.ret || len(succs) == 0 {
			continue
		}
		v := succs[rng.IntN(len(succs))]
		onward := slices.DeleteFunc(slices.Clone(g.Succs(v)), func(w cfg.Block) bool { return w >= s.end || g.HasEdge(u, w) })
		succs = slices.DeleteFunc(succs, func(w cfg.Block) bool { return w == v })
		thread := len(onward) > 0 && rng.IntN(2) == 0
		if thread {
			succs = append(succs, onward[rng.IntN(len(onward))])
		}
		if len(succs) == 0 || !s.returns(g, u, succs) {
			continue
		}
		if thread {
			update(trace.Insert, u, succs[len(succs)-1])
		}
		update(trace.Delete, u, v)
		removed = append(removed, cfg.Edge{From: u, To: v})
	}
	return t
}

// returns reports whether the site could still return if u had these successors.
func (s site) returns(g *cfg.Graph, u cfg.Block, succs []cfg.Block) bool {
	next := func(b cfg.Block) []cfg.Block {
		if b == u {
			return succs
		}
		return g.Succs(b)
	}
	return oracle.Reach(g.Len(), next, func(b cfg.Block) bool { return b < s.end }, s.entry)[s.ret]
}

// shapeTrace flips an edge of an awkward graph and flips it back, over and over.
func shapeTrace(name string, blocks int) *trace.Trace {
	rng := rand.New(rand.NewPCG(1, 0))
	g, flips := graphgen.Shape(name, blocks)
	t := &trace.Trace{Vertices: blocks, Edges: graphgen.Edges(g)}
	for range shapeRounds {
		e, kinds := flips[rng.IntN(len(flips))], []trace.StepKind{trace.Insert, trace.Delete}
		if g.HasEdge(e.From, e.To) {
			slices.Reverse(kinds)
		}
		for _, kind := range kinds {
			t.Steps = append(t.Steps,
				trace.Step{Kind: kind, U: e.From, V: e.To},
				trace.Step{Kind: trace.Query, U: cfg.Block(rng.IntN(blocks)), V: cfg.Block(rng.IntN(blocks))})
		}
	}
	return t
}
