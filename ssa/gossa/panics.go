package gossa

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/scc"
)

// An outcome is the best way in which execution can go on from a block. Greater
// is better.
type outcome int

const (
	mustPanic     outcome = iota
	mayLoop               // for ever, in a loop that only a panic could end
	mayEndQuietly         // by a return, or in a loop that nothing ends
)

// withoutPanics returns a graph that follows g, but lacks the edges by which
// execution would give up a better outcome, such as an edge from a block that can
// still return to one that must panic. Its blocks have the same numbers.
func withoutPanics(g *cfg.Graph, panics func(cfg.Block) bool) *cfg.Graph {
	pruned := cfg.New(g.Len(), g.Entry())
	// One edit can change the outcome of any block, so all are found again.
	update := func(cfg.Edit) {
		outcomes := outcomesOf(g, panics)
		for pruned.Len() < g.Len() {
			pruned.AddBlock()
		}
		for b := range pruned.Blocks() {
			if !g.Has(b) {
				pruned.RemoveBlock(b)
			}
		}
		for b := range g.Blocks() {
			setSuccs(pruned, b, slices.DeleteFunc(slices.Clone(g.Succs(b)), func(succ cfg.Block) bool { return outcomes[succ] < outcomes[b] }))
		}
	}
	update(cfg.Edit{})
	g.Follow(update)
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

// outcomesOf returns the outcome of each block. Every execution ends up in some
// strongly connected component and stays there, so a block's outcome is the best
// among the components that it reaches. Each passes its own back to its predecessors.
func outcomesOf(g *cfg.Graph, panics func(cfg.Block) bool) []outcome {
	leaders := new(scc.Finder).OfGraph(g)
	cyclic, hasExit := make([]bool, g.Len()), make([]bool, g.Len())
	for b := range g.Blocks() {
		for _, succ := range g.Succs(b) {
			if leaders[succ] == leaders[b] {
				cyclic[leaders[b]] = true
			} else {
				hasExit[leaders[b]] = true
			}
		}
	}
	outcomes := make([]outcome, g.Len())
	propagate := func(from cfg.Block, o outcome) {
		for work := []cfg.Block{from}; len(work) > 0; work = work[1:] {
			if b := work[0]; outcomes[b] < o {
				outcomes[b] = o
				work = append(work, g.Preds(b)...)
			}
		}
	}
	for b := range g.Blocks() {
		switch {
		case leaders[b] != b: // the leader stands for its component
		case !hasExit[b] && (cyclic[b] || !panics(b)):
			propagate(b, mayEndQuietly)
		case cyclic[b]:
			propagate(b, mayLoop)
		}
	}
	return outcomes
}
