package cfg

import (
	"fmt"
	"slices"
)

// An Arc is one edge, named by its source and its index among the source's successors.
// Unlike an [Edge], it tells parallel edges apart, such as two cases of a switch with one target.
//
// An arc has a place in two lists: the Succs of its source, and the Preds of its target, whose order the inputs
// of a phi follow. Parallel edges come in the same order in both. The edits in this file keep them so.
type Arc struct {
	From  Block
	Index int
}

// Target returns the block that a leads to.
func (g *Graph) Target(a Arc) Block {
	succs := g.Succs(a.From)
	if uint(a.Index) >= uint(len(succs)) {
		panic(fmt.Errorf("cfg: block %d has no edge %d: it has %d successors", a.From, a.Index, len(succs)))
	}
	return succs[a.Index]
}

// PredIndex returns the place of a among the Preds of its target, and so which input of a phi there
// belongs to it. It searches both lists; for all the edges into one block, see [Graph.ArcsInto].
func (g *Graph) PredIndex(a Arc) int {
	preds := g.blocks[g.Target(a)].preds
	succs := g.blocks[a.From].succs
	// Parallel edges are counted from the nearer end, so that removing them in either order is linear.
	if before, after := succs[:a.Index], succs[a.Index+1:]; len(before) <= len(after) {
		return nthIndex(preds, a.From, count(before, succs[a.Index]))
	}
	later := count(succs[a.Index+1:], succs[a.Index])
	for i := len(preds) - 1; ; i-- {
		if preds[i] == a.From && later == 0 {
			return i
		} else if preds[i] == a.From {
			later--
		}
	}
}

// ArcsInto returns the edges into b, in the order of Preds. It searches the successors of each predecessor.
func (g *Graph) ArcsInto(b Block) []Arc {
	preds := g.Preds(b)
	arcs := make([]Arc, len(preds))
	resume := map[Block]int{} // of the sources that may have another edge to b
	for i, pred := range preds {
		succs, start := g.blocks[pred].succs, resume[pred]
		arcs[i] = Arc{pred, start + slices.Index(succs[start:], b)}
		if next := arcs[i].Index + 1; next < len(succs) {
			resume[pred] = next
		}
	}
	return arcs
}

// RemoveArc removes one edge. The later successors of its source move up, so remove
// several from the last to the first. It returns the input that each phi of the target loses.
func (g *Graph) RemoveArc(a Arc) (input int) {
	g.mustBeIdle()
	to := g.Target(a)
	input = g.predIndexToEdit(a, to)
	g.unlinkAt(a.From, a.Index, input)
	return input
}

// SplitArc puts a new block on one edge, and returns it. The block takes the edge's place
// in both lists, so every phi stays right.
func (g *Graph) SplitArc(a Arc) Block {
	g.mustBeIdle()
	to := g.Target(a)
	input := g.predIndexToEdit(a, to)
	g.forgetOverwrites()
	return g.splitAt(a.From, a.Index, input)
}

// RedirectArc makes one edge lead to another block, and leaves it its index. Each phi of the old
// target loses the input lost, and then each phi of the new target needs one inserted at gained.
func (g *Graph) RedirectArc(a Arc, to Block) (lost, gained int) {
	g.mustBeIdle()
	old := g.Target(a)
	lost = g.predIndexToEdit(a, old)
	if old == to {
		return lost, lost
	}
	gained = len(g.Preds(to))
	if g.HasEdge(a.From, to) && slices.Contains(g.blocks[a.From].succs[a.Index:], to) {
		gained = nthIndex(g.blocks[to].preds, a.From, count(g.blocks[a.From].succs[:a.Index], to))
	}
	// Insert first, so that nothing dies and regrows on the way.
	g.AddEdge(a.From, to)
	succs, preds := g.blocks[a.From].succs, g.blocks[to].preds
	last := len(succs) - 1
	succs[a.Index], succs[last] = to, old
	copy(preds[gained+1:], preds[gained:])
	preds[gained] = a.From
	g.unlinkAt(a.From, last, lost)
	return lost, gained
}

// predIndexToEdit is PredIndex with the fingers, which a query must not move. They find an edge
// that has no parallel one, which the shorter list shows if either is short.
func (g *Graph) predIndexToEdit(a Arc, to Block) int {
	succs, preds := g.blocks[a.From].succs, g.blocks[to].preds
	if len(succs) <= chunk && count(succs, to) == 1 || len(preds) <= chunk && count(preds, a.From) == 1 {
		return g.predIndex(a.From, to)
	}
	return g.PredIndex(a)
}

// nthIndex returns the place of b in list that has n others before it.
func nthIndex(list []Block, b Block, n int) int {
	i := slices.Index(list, b)
	for range n {
		i += 1 + slices.Index(list[i+1:], b)
	}
	return i
}
