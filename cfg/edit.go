package cfg

import (
	"fmt"
	"slices"
)

// AddBlock adds a block with no edges and returns it.
func (g *Graph) AddBlock() Block {
	g.mustBeIdle()
	b := g.newBlock()
	g.notify(Edit{Kind: BlockAdded, From: None, To: None, Block: b})
	return b
}

// AddEdge adds an edge from u to v, beside any that is there already.
func (g *Graph) AddEdge(u, v Block) {
	g.mustBeIdle()
	g.mustHave(u)
	g.mustHave(v)
	g.link(u, v)
	g.edges++
	g.notify(Edit{Kind: EdgeAdded, From: u, To: v, Block: None})
}

// RemoveEdge removes the first edge from u to v. The other edges keep their order.
func (g *Graph) RemoveEdge(u, v Block) {
	g.mustBeIdle()
	g.unlink(u, g.succIndex(u, v))
}

// RedirectEdge makes the first edge from u to oldTarget lead to newTarget
// instead. The edge keeps its place among u's successors, and comes last among
// newTarget's predecessors. Where u may have another edge to either block, and
// phis must tell the two apart, use [Graph.RedirectArc].
func (g *Graph) RedirectEdge(u, oldTarget, newTarget Block) {
	i := g.succIndex(u, oldTarget)
	if oldTarget == newTarget {
		return
	}
	// Insert first, so that nothing dies and regrows on the way.
	g.AddEdge(u, newTarget)
	succs := g.blocks[u].succs
	last := len(succs) - 1
	succs[i], succs[last] = succs[last], succs[i]
	resume := g.succFingers.resume // of all successor lists, only that one entry changes
	g.unlink(u, last)
	delete(resume, entry{u, newTarget})
	g.succFingers.resume = resume
	g.succFingers.noteOverwrite(u, oldTarget, i, g.blocks[oldTarget].preds)
}

// SplitEdge puts a new block on the first edge from u to v and returns it.
// The block takes the edge's place among u's successors and v's predecessors.
//
//	u → v    becomes    u → new → v
func (g *Graph) SplitEdge(u, v Block) Block {
	g.mustBeIdle()
	i, j := g.succIndex(u, v), g.predIndex(u, v)
	g.succFingers.noteOverwrite(u, v, i, g.blocks[v].preds)
	g.predFingers.noteOverwrite(v, u, j, g.blocks[u].succs)
	return g.splitAt(u, i, j)
}

// splitAt splits the i'th edge out of u, which is the j'th into its target.
func (g *Graph) splitAt(u Block, i, j int) Block {
	v, middle := g.blocks[u].succs[i], g.newBlock()
	g.blocks[u].succs[i] = middle
	g.blocks[v].preds[j] = middle
	g.push(&g.blocks[middle].succs, v)
	g.push(&g.blocks[middle].preds, u)
	g.edges++
	g.notify(Edit{Kind: EdgeSplit, From: u, To: v, Block: middle})
	return middle
}

// SplitBlock cuts b in two and returns the second half, which takes over b's
// successors.
//
//	b → succs    becomes    b → new → succs
func (g *Graph) SplitBlock(b Block) Block {
	g.mustBeIdle()
	g.mustHave(b)
	tail := g.newBlock()
	g.moveSuccs(b, tail)
	g.link(b, tail)
	g.edges++
	g.notify(Edit{Kind: BlockSplit, From: b, To: tail, Block: tail})
	return tail
}

// MergeBlocks undoes SplitBlock: a takes over b's successors, and b is removed.
// The only edge out of a must be the only edge into b, and b must not be the entry.
//
//	a → b → succs    becomes    a → succs
func (g *Graph) MergeBlocks(a, b Block) {
	g.mustBeIdle()
	succs, preds := g.Succs(a), g.Preds(b)
	switch {
	case a == b:
		panic(fmt.Errorf("cfg: cannot merge block %d with itself", a))
	case b == g.entry:
		panic(fmt.Errorf("cfg: cannot merge the entry into block %d", a))
	case len(succs) != 1 || len(preds) != 1 || succs[0] != b:
		panic(fmt.Errorf("cfg: cannot merge blocks %d and %d: the only edge out of the first must be the only edge into the second", a, b))
	}
	g.moveSuccs(b, a)
	g.edges--
	g.blocks[b] = adjacency{removed: true, heir: a}
	g.notify(Edit{Kind: BlocksMerged, From: a, To: b, Block: b})
}

// RemoveBlock removes b and every edge into or out of it. The entry cannot be removed.
func (g *Graph) RemoveBlock(b Block) {
	g.mustBeIdle()
	g.mustHave(b)
	if b == g.entry {
		panic(fmt.Errorf("cfg: cannot remove block %d, the entry", b))
	}
	for preds := g.Preds(b); len(preds) > 0; preds = g.Preds(b) {
		g.RemoveEdge(preds[len(preds)-1], b)
	}
	for i := len(g.Succs(b)) - 1; i >= 0; i-- {
		g.unlink(b, i)
	}
	g.blocks[b] = adjacency{removed: true, heir: None}
	g.notify(Edit{Kind: BlockRemoved, From: None, To: None, Block: b})
}

func (g *Graph) newBlock() Block {
	g.blocks = append(g.blocks, adjacency{})
	return Block(len(g.blocks) - 1)
}

func (g *Graph) link(u, v Block) {
	g.push(&g.blocks[u].succs, v)
	g.push(&g.blocks[v].preds, u)
}

// unlink removes the i'th edge out of u and reports it.
func (g *Graph) unlink(u Block, i int) { g.unlinkAt(u, i, g.predIndex(u, g.blocks[u].succs[i])) }

// unlinkAt is unlink for an edge that is the j'th into its target.
func (g *Graph) unlinkAt(u Block, i, j int) {
	v := g.blocks[u].succs[i]
	removeAt(&g.blocks[v].preds, j)
	removeAt(&g.blocks[u].succs, i)
	g.forgetOverwrites()
	g.edges--
	g.notify(Edit{Kind: EdgeRemoved, From: u, To: v, Block: None})
}

func (g *Graph) moveSuccs(from, to Block) {
	succs := g.blocks[from].succs
	for _, s := range succs {
		g.blocks[s].preds[g.predIndex(from, s)] = to
	}
	g.blocks[from].succs, g.blocks[to].succs = nil, succs
	g.forgetOverwrites()
}

// succIndex returns the place of the first edge from u to v among u's successors.
func (g *Graph) succIndex(u, v Block) int {
	var i int
	if succs := g.Succs(u); len(succs) <= chunk {
		i = slices.Index(succs, v)
	} else {
		i = g.succFingers.find(u, succs, v, g.Preds(v))
	}
	if i < 0 {
		g.mustHave(v)
		panic(fmt.Errorf("cfg: there is no edge from block %d to block %d", u, v))
	}
	return i
}

// predIndex returns the place of the first edge from u to v among v's
// predecessors. There must be one.
func (g *Graph) predIndex(u, v Block) int {
	preds := g.blocks[v].preds
	if len(preds) <= chunk {
		return slices.Index(preds, u)
	}
	return g.predFingers.find(v, preds, u, g.blocks[u].succs)
}
