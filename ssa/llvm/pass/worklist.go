package pass

import (
	"iter"

	"github.com/idom-go/idom/ssa/llvm"
)

// A worklist is a queue of blocks without repeats.
type worklist struct {
	blocks []*llvm.Block
	queued []bool // by block ID
}

// start fills the list with every block of f.
func (w *worklist) start(f *llvm.Func) {
	w.blocks, w.queued = w.blocks[:0], table(w.queued, f.NumBlocks())
	for b := range f.Blocks() {
		w.add(b)
	}
}

func (w *worklist) add(b *llvm.Block) {
	if w.queued = extend(w.queued, int(b.ID())+1); !w.queued[b.ID()] {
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
