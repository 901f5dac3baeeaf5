package df

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
)

// Controls returns the blocks that are control dependent on b: those that one of
// b's successors is sure to lead to, while b itself is not. A block in a loop
// may control itself. The root of an endless loop counts as able to leave, so
// it controls its loop.
func Controls(post *dom.PostTree, b cfg.Block) []cfg.Block {
	var controlled []cfg.Block
	join, seen := post.Ipdom(b), map[cfg.Block]bool{}
	for _, w := range post.Graph().Succs(b) {
		for ; w != join && !seen[w]; w = post.Ipdom(w) {
			controlled, seen[w] = append(controlled, w), true
		}
	}
	return sorted(controlled)
}

// ControlledBy returns the blocks whose branches decide whether b runs: its
// post-dominance frontier. It is the converse of [Controls].
func ControlledBy(post *dom.PostTree, b cfg.Block) []cfg.Block {
	return sorted(post.AppendFrontier(nil, b, nil))
}

// ControllingArcs is [ControlledBy] with the outcome of each branch. It returns the edges after which
// b is sure to run, while before them it was not, sorted by source and index.
func ControllingArcs(post *dom.PostTree, b cfg.Block) (arcs []cfg.Arc) {
	for _, branch := range ControlledBy(post, b) {
		for i, succ := range post.Graph().Succs(branch) {
			if post.PostDominates(b, succ) {
				arcs = append(arcs, cfg.Arc{From: branch, Index: i})
			}
		}
	}
	return arcs
}
