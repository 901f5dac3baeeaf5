package pass

import (
	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
)

// A hint on a terminator describes the loops whose back edges leave from there.
// It may say mustprogress, which lets LLVM delete the loop, so it must never reach
// a loop that it was not written for. To lose one is safe.
//
// Dominance cannot tell which edges those are: in an irreducible loop, an edge
// becomes a back edge when some other edge is removed. So the rule does not ask.
// A hinted terminator is never sent on to a later block, and the target of one
// never takes over the edges of a block that may head another loop.
const loopHint = "llvm.loop"

func hasHint(b *llvm.Block) bool { return b.Terminator().HasMetadata(loopHint) }

// hintedHeaders is the set of joins that a hinted terminator leads to.
type hintedHeaders []bool // by block ID

func (h *hintedHeaders) find(f *llvm.Func) {
	*h = slice.Zeroed(*h, f.NumBlocks())
	for b := range f.Blocks() {
		if hasHint(b) {
			for _, succ := range b.Succs() {
				(*h)[succ.ID()] = succ.SinglePred() == nil
			}
		}
	}
}

func (h hintedHeaders) has(b *llvm.Block) bool { return int(b.ID()) < len(h) && h[b.ID()] }

func (c *context) isHeader(b *llvm.Block) bool {
	for pred := range b.Preds() {
		if c.dominates(b, pred) {
			return true
		}
	}
	return false
}

// dropStaleHints follows the redirection of some edges: a source that has lost
// its last back edge loses its hint too.
func (c *context) dropStaleHints(edges []edge) {
	for i, e := range edges {
		if (i == 0 || e.from != edges[i-1].from) && hasHint(e.from) && !c.isLatch(e.from) {
			e.from.Terminator().DropMetadata(loopHint)
		}
	}
}

func (c *context) isLatch(b *llvm.Block) bool {
	for _, succ := range b.Succs() {
		if c.dominates(succ, b) {
			return true
		}
	}
	return false
}
