// Package oracle answers questions about graphs slowly, straight from the
// definitions, so that tests have something obvious to compare with. It shares
// no code with the fast algorithms.
package oracle

import (
	"slices"

	"github.com/idom-go/idom/cfg"
)

// Reach returns, by block, whether a path leads there from one of starts along
// next without touching a block that allowed rejects.
func Reach(n int, next func(cfg.Block) []cfg.Block, allowed func(cfg.Block) bool, starts ...cfg.Block) []bool {
	seen := make([]bool, n)
	for work := slices.Clone(starts); len(work) > 0; {
		b := work[len(work)-1]
		work = work[:len(work)-1]
		if !seen[b] && allowed(b) {
			seen[b] = true
			work = append(work, next(b)...)
		}
	}
	return seen
}

// Members returns the blocks that a table marks, in increasing order.
func Members(set []bool) []cfg.Block {
	var blocks []cfg.Block
	for b, in := range set {
		if in {
			blocks = append(blocks, cfg.Block(b))
		}
	}
	return blocks
}

func anywhere(cfg.Block) bool { return true }

// Dominance is the dominance relation of a graph at one moment.
type Dominance struct {
	graph     *cfg.Graph
	preds     func(cfg.Block) []cfg.Block
	reachable []bool
	dominates [][]bool
}

// Dominators finds what each block dominates by taking it away and seeing what
// can no longer be reached.
func Dominators(g *cfg.Graph) *Dominance { return dominance(g, g.Succs, g.Preds, g.Entry()) }

func dominance(g *cfg.Graph, succs, preds func(cfg.Block) []cfg.Block, roots ...cfg.Block) *Dominance {
	d := &Dominance{g, preds, Reach(g.Len(), succs, anywhere, roots...), make([][]bool, g.Len())}
	for u := range d.dominates {
		without := Reach(g.Len(), succs, func(b cfg.Block) bool { return int(b) != u }, roots...)
		for v, reached := range without {
			d.dominates[u] = append(d.dominates[u], d.reachable[v] && !reached)
		}
	}
	return d
}

// Reachable reports whether a path leads to b.
func (d *Dominance) Reachable(b cfg.Block) bool { return d.reachable[b] }

// Dominates reports whether every path to v, of which there is one, holds u.
func (d *Dominance) Dominates(u, v cfg.Block) bool { return d.dominates[u][v] }

// nearest returns the lowest of the blocks that ok accepts, which form a chain.
func (d *Dominance) nearest(ok func(cfg.Block) bool) cfg.Block {
	best := cfg.None
	for u := range d.graph.Blocks() {
		if ok(u) && (best == cfg.None || d.Dominates(best, u)) {
			best = u
		}
	}
	return best
}

// Idom returns the nearest strict dominator of v.
func (d *Dominance) Idom(v cfg.Block) cfg.Block {
	return d.nearest(func(u cfg.Block) bool { return u != v && d.Dominates(u, v) })
}

// NCA returns the nearest block that dominates both v and w.
func (d *Dominance) NCA(v, w cfg.Block) cfg.Block {
	return d.nearest(func(u cfg.Block) bool { return d.Dominates(u, v) && d.Dominates(u, w) })
}

// Frontier returns the blocks that u does not strictly dominate although it
// dominates one of their predecessors.
func (d *Dominance) Frontier(u cfg.Block) []cfg.Block {
	var frontier []cfg.Block
	for w := range d.graph.Blocks() {
		dominated := func(p cfg.Block) bool { return d.Dominates(u, p) }
		if (u == w || !dominated(w)) && slices.ContainsFunc(d.preds(w), dominated) {
			frontier = append(frontier, w)
		}
	}
	return frontier
}

// Iterated returns the limit of DF(defs), DF(defs ∪ DF(defs)), and so on.
func (d *Dominance) Iterated(defs []cfg.Block) []cfg.Block {
	var first []cfg.Block
	for _, b := range defs {
		first = append(first, d.Frontier(b)...)
	}
	return Members(Reach(d.graph.Len(), d.Frontier, anywhere, first...))
}

// LiveIn returns, by block, whether a path leads from its start to one of uses
// without passing a whole block of defs.
func LiveIn(g *cfg.Graph, defs, uses []cfg.Block) []bool {
	live := make([]bool, g.Len())
	onward := func(b cfg.Block) []cfg.Block {
		if slices.Contains(defs, b) {
			return nil
		}
		return g.Succs(b)
	}
	for b := range g.Blocks() {
		reached := Reach(g.Len(), onward, anywhere, b)
		live[b] = slices.ContainsFunc(uses, func(u cfg.Block) bool { return reached[u] })
	}
	return live
}
