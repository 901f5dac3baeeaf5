package dom

import "github.com/idom-go/idom/cfg"

// Theorems and lemmas are cited by their numbers in Georgiadis, Italiano, Laura
// and Santaroni, "An Experimental Study of Dynamic Dominators" (arXiv:1604.02711).
//
// A tree of the reachable blocks is the dominator tree if and only if it has two
// properties (Theorem 2.2):
//
//   - The parent property: each edge from a reachable block starts in the subtree
//     of its target's parent.
//   - The sibling property: no block dominates one of its siblings.
//
// An insertion can break only the first, and a deletion only the second
// (Proposition 2.3). So an insertion moves blocks up (insert.go), and a deletion
// moves them down, below a former sibling (delete.go). A block is affected by an
// edit if its idom changes. It takes its subtree along when it moves.
//
// The dominance frontier of v is the set of blocks that v does not strictly
// dominate although it dominates one of their predecessors: where the edges that
// leave v's subtree lead. A way into v is an edge to it from a reachable block that
// it does not dominate.

// update brings the tree up to date with one step of an edit. The graph has changed
// already, so until blocks move, the searches read the new edges and the old tree.
func (t *Tree) update(e cfg.Edit) {
	t.stats.Updates++
	t.journal.begin(t.graph.Len())
	switch e.Kind {
	case cfg.EdgeAdded:
		t.insertEdge(e.From, e.To)
	case cfg.EdgeRemoved:
		t.deleteEdge(e.From, e.To)
	case cfg.EdgeSplit:
		t.splitEdge(e.From, e.Block, e.To)
	case cfg.BlockSplit:
		t.splitBlock(e.From, e.To)
	case cfg.BlocksMerged:
		t.mergeBlocks(e.From, e.To)
	case cfg.BlockAdded:
		t.grow()
	case cfg.BlockRemoved: // it has been unreachable since its last edge went
	case cfg.Rewritten:
		t.stats.Builds++
		t.build()
	}
	if t.journal.wanted() {
		t.publish(e)
	}
}

// A budget bounds the searches of one update, which are quadratic at worst, to
// base + factor × (blocks + edges) steps. A search that finds it spent returns at
// once with any answer, and the update then falls back on a rebuild.
type budget struct {
	factor, base int
	left         int
	granted      int // granted - left is the number of steps that all updates have taken
}

// A rebuild spends about as much on a block or an edge as a search on two steps,
// and moving a block costs about ten. Each affected block is charged much more
// than that, so that an update which is plainly large gives up early. The base
// spares small graphs, where nothing is slow.
const (
	defaultBudgetFactor = 4
	defaultBudgetBase   = 1 << 16
	affectedCharge      = 256
)

// chargeFor returns the charge for an affected block of an insertion that has found some
// already. It starts low, since a region that comes alive makes many small insertions.
func chargeFor(found int) int { return min(8+found, affectedCharge) }

func (t *Tree) openBudget() {
	b := &t.budget
	full := b.base + b.factor*(t.graph.Len()+t.graph.NumEdges())
	b.granted += full - b.left
	b.left = full
}

func (b *budget) spend(steps int) { b.left -= steps }
func (b *budget) spent() bool     { return b.left <= 0 }

// fallBack abandons an update, and rebuilds the subtree that holds whatever it has
// moved or has yet to move. That is below top, or below the idom of a target whose edge
// is still to be inserted or deleted (Lemmas 2.4 and 2.6).
func (t *Tree) fallBack(top cfg.Block, targets ...cfg.Block) {
	for _, w := range targets {
		for t.idom[w] != cfg.None && !t.tour.dominates(top, t.idom[w]) {
			top = t.idom[top]
		}
	}
	t.stats.Fallbacks++
	t.rebuildBelow(top)
}

func (t *Tree) setIdom(b, idom cfg.Block) {
	if t.journal.wanted() {
		t.record(b)
	}
	t.idom[b] = idom
}
