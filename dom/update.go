package dom

import "github.com/idom-go/idom/cfg"

// update brings the tree up to date with one step of an edit.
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

// A budget bounds the searches of one update, which are quadratic at worst, by
// a multiple of the graph's size.
type budget struct {
	factor, base int
	left         int
	granted      int // over all updates; less left, it is the steps taken so far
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

func (t *Tree) openBudget() {
	b := &t.budget
	full := b.base + b.factor*(t.graph.Len()+t.graph.NumEdges())
	b.granted += full - b.left
	b.left = full
}

func (b *budget) spend(steps int) { b.left -= steps }
func (b *budget) spent() bool     { return b.left <= 0 }

// fallBack abandons an update, in whatever state it has left the tree.
func (t *Tree) fallBack() {
	t.stats.Fallbacks++
	t.build()
}

func (t *Tree) setIdom(b, idom cfg.Block) {
	if t.journal.wanted() {
		t.record(b)
	}
	t.idom[b] = idom
}
