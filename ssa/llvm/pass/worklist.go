package pass

import (
	"iter"
	"slices"

	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
)

// A worklist is a queue of blocks without repeats.
type worklist struct {
	blocks []*llvm.Block
	queued []bool // by block ID
}

// start fills the list with every block of f. They
// come as they are written, but after their dominators: what is merged or folded
// into a dominator then moves only once.
func (w *worklist) start(f *llvm.Func) {
	w.blocks, w.queued = w.blocks[:0], slice.Zeroed(w.queued, f.NumBlocks())
	w.add(f.Entry())
	for b := range f.Blocks() {
		first := len(w.blocks)
		for ; b != nil && !w.queued[b.ID()]; b = f.Block(f.Dom().Idom(b.ID())) {
			w.add(b)
		}
		slices.Reverse(w.blocks[first:])
	}
}

func (w *worklist) add(b *llvm.Block) {
	w.queued = slice.Extend(w.queued, int(b.ID())+1)
	if !w.queued[b.ID()] {
		w.queued[b.ID()] = true
		w.blocks = append(w.blocks, b)
	}
}

// drain yields blocks until none is left. A block that is added again during its
// own turn does not get another.
func (w *worklist) drain() iter.Seq[*llvm.Block] {
	return func(yield func(*llvm.Block) bool) {
		for i := 0; i < len(w.blocks) && yield(w.blocks[i]); i++ {
			w.queued[w.blocks[i].ID()] = false
		}
	}
}
