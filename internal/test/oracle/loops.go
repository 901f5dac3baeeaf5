package oracle

import (
	"cmp"
	"slices"

	"github.com/idom-go/idom/cfg"
)

// Component returns the blocks that b reaches and that reach b, by paths that
// stay within what allowed accepts.
func Component(g *cfg.Graph, b cfg.Block, allowed func(cfg.Block) bool) []cfg.Block {
	backward := Reach(g.Len(), g.Preds, allowed, b)
	return slices.DeleteFunc(Members(Reach(g.Len(), g.Succs, allowed, b)), func(v cfg.Block) bool { return !backward[v] })
}

// Roots returns the lowest block of each component that no edge leaves.
func Roots(g *cfg.Graph) []cfg.Block {
	var roots []cfg.Block
	for b := range g.Blocks() {
		if reached := Members(Reach(g.Len(), g.Succs, anywhere, b)); reached[0] == b && slices.Equal(reached, Component(g, b, anywhere)) {
			roots = append(roots, b)
		}
	}
	return roots
}

// PostDominators is Dominators backward from the roots. Its frontiers are the
// control dependences.
func PostDominators(g *cfg.Graph) *Dominance { return dominance(g, g.Preds, g.Succs, Roots(g)...) }

// A Loop is a loop of Sreedhar, Gao and Lee's forest.
type Loop struct{ Headers, Blocks []cfg.Block }

// Loops returns the loops of g, larger ones first.
func Loops(g *cfg.Graph) []Loop {
	d := Dominators(g)
	var loops []Loop
	for h := range g.Blocks() {
		below := func(b cfg.Block) bool { return d.Dominates(h, b) }
		if slices.ContainsFunc(g.Preds(h), below) {
			loops = append(loops, Loop{[]cfg.Block{h}, Component(g, h, below)})
		}
		if parent := d.Idom(h); parent != cfg.None {
			blocks := Component(g, h, func(b cfg.Block) bool { return b != parent && d.Dominates(parent, b) })
			siblings := slices.DeleteFunc(slices.Clone(blocks), func(b cfg.Block) bool { return d.Idom(b) != parent })
			if len(siblings) > 1 && siblings[0] == h {
				loops = append(loops, Loop{siblings, blocks})
			}
		}
	}
	slices.SortStableFunc(loops, func(a, b Loop) int { return cmp.Compare(len(b.Blocks), len(a.Blocks)) })
	return loops
}

// Reducible reports whether the reachable graph collapses to one block when
// self-loops are dropped (T1) and blocks with one predecessor are merged into it (T2).
func Reducible(g *cfg.Graph) bool {
	reachable := Reach(g.Len(), g.Succs, anywhere, g.Entry())
	preds := map[cfg.Block]map[cfg.Block]bool{}
	for _, b := range Members(reachable) {
		preds[b] = map[cfg.Block]bool{}
		for _, p := range g.Preds(b) {
			if reachable[p] {
				preds[b][p] = true
			}
		}
	}
	for before := 0; len(preds) != before; {
		before = len(preds)
		for b, from := range preds {
			delete(from, b)
			if len(from) != 1 || b == g.Entry() {
				continue
			}
			delete(preds, b)
			for into := range from {
				for _, others := range preds {
					if others[b] {
						delete(others, b)
						others[into] = true
					}
				}
			}
		}
	}
	return len(preds) == 1
}
