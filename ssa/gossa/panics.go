package gossa

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/scc"
)

// A fate is the best that can become of control in a block.
type fate int

const (
	mustPanic     fate = iota
	mayLoop            // for ever, in a loop that only a panic could end
	mayEndQuietly      // by a return, or in a loop that nothing ends
)

// withoutPanics returns a graph that follows g, but lacks the edges by which
// control would settle for a worse fate. Its blocks have the same numbers.
func withoutPanics(g *cfg.Graph, panics func(cfg.Block) bool) *cfg.Graph {
	pruned := cfg.New(g.Len(), g.Entry())
	mirror := func(cfg.Edit) {
		fates := fatesOf(g, panics)
		for pruned.Len() < g.Len() {
			pruned.AddBlock()
		}
		for b := range pruned.Blocks() {
			if !g.Has(b) {
				pruned.RemoveBlock(b)
			}
		}
		for b := range g.Blocks() {
			setSuccs(pruned, b, slices.DeleteFunc(slices.Clone(g.Succs(b)), func(succ cfg.Block) bool { return fates[succ] < fates[b] }))
		}
	}
	mirror(cfg.Edit{})
	g.Follow(mirror)
	return pruned
}

// setSuccs gives b one edge to each of succs and no other.
func setSuccs(g *cfg.Graph, b cfg.Block, succs []cfg.Block) {
	for _, succ := range succs {
		if !g.HasEdge(b, succ) {
			g.AddEdge(b, succ)
		}
	}
	for _, succ := range slices.Clone(g.Succs(b)) {
		if !slices.Contains(succs, succ) {
			g.RemoveEdge(b, succ)
		}
	}
}

func fatesOf(g *cfg.Graph, panics func(cfg.Block) bool) []fate {
	leaders := new(scc.Finder).OfGraph(g)
	cyclic, leaks := make([]bool, g.Len()), make([]bool, g.Len())
	for b := range g.Blocks() {
		for _, succ := range g.Succs(b) {
			if leaders[succ] == leaders[b] {
				cyclic[leaders[b]] = true
			} else {
				leaks[leaders[b]] = true
			}
		}
	}
	fates := make([]fate, g.Len())
	spread := func(from cfg.Block, f fate) {
		for work := []cfg.Block{from}; len(work) > 0; work = work[1:] {
			if b := work[0]; fates[b] < f {
				fates[b], work = f, append(work, g.Preds(b)...)
			}
		}
	}
	for b := range g.Blocks() {
		switch {
		case leaders[b] != b:
		case !leaks[b] && (cyclic[b] || !panics(b)):
			spread(b, mayEndQuietly)
		case cyclic[b]:
			spread(b, mayLoop)
		}
	}
	return fates
}
