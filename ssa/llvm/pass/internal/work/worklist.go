package work

import (
	"iter"
	"slices"

	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
)

// A Worklist is a queue of blocks without repeats.
type Worklist struct {
	blocks []*llvm.Block
	queued []bool // by block ID
}

// Start fills the list with every block of f. They
// come as they are written, but after their dominators: what is merged or folded
// into a dominator then moves only once.
func (w *Worklist) Start(f *llvm.Func) {
	w.blocks, w.queued = w.blocks[:0], slice.Zeroed(w.queued, f.NumBlocks())
	w.Add(f.Entry())
	for b := range f.Blocks() {
		first := len(w.blocks)
		for b != nil && !w.queued[b.ID()] {
			w.queued[b.ID()] = true
			w.blocks = append(w.blocks, b)
			if pred := b.SinglePred(); pred != nil && w.queued[pred.ID()] { // which spares most questions to the tree
				break
			}
			b = f.Block(f.Dom().Idom(b.ID()))
		}
		if len(w.blocks) > first+1 {
			slices.Reverse(w.blocks[first:])
		}
	}
}

// Add queues b, unless it is waiting already.
func (w *Worklist) Add(b *llvm.Block) {
	if int(b.ID()) >= len(w.queued) {
		w.queued = slice.Extend(w.queued, b.Func().NumBlocks())
	}
	if !w.queued[b.ID()] {
		w.queued[b.ID()] = true
		w.blocks = append(w.blocks, b)
	}
}

// Drain yields blocks until none is left. A block that is added again during its
// own turn does not get another.
func (w *Worklist) Drain() iter.Seq[*llvm.Block] {
	return func(yield func(*llvm.Block) bool) {
		for i := 0; i < len(w.blocks) && yield(w.blocks[i]); i++ {
			w.queued[w.blocks[i].ID()] = false
		}
	}
}
