package work

import (
	"sync"

	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
)

// LoopHint is the kind of metadata that describes the loops whose back edges
// leave from a terminator.
// It may say mustprogress, which lets LLVM delete the loop, so it must never reach
// a loop that it was not written for. To lose one is safe.
//
// Dominance cannot tell which edges those are: in an irreducible loop, an edge
// becomes a back edge when some other edge is removed. So the rule does not ask.
// A hinted terminator is never sent on to a later block, and the target of one
// never takes over the edges of a block that may head another loop.
const LoopHint = "llvm.loop"

// HasHint reports whether b's terminator has a loop hint. One that only says where
// the loop is in the source does not count: -g adds those, and must not change the code.
func HasHint(b *llvm.Block) bool {
	t := b.Terminator()
	if !t.HasMetadata(LoopHint) {
		return false
	}
	id, hints := t.Metadata(LoopHint), llvm.CacheOf[knownHints](b.Func().Module())
	if _, known := hints.Load(id); known {
		return true
	}
	if onlyLocates(id) {
		return false
	}
	hints.Store(id, nil)
	return true
}

// knownHints spares reading a node again. It holds only hints, since another ID may yet be given one.
type knownHints struct{ sync.Map }

func onlyLocates(id llvm.MDNode) bool {
	fields := id.Fields()
	for i := len(fields) - 1; i > 0; i-- { // the ID names itself, and locations come next
		if node, ok := fields[i].Value.(llvm.MDNode); !ok || node.Kind() != "DILocation" {
			return false
		}
	}
	return len(fields) > 1
}

// HintedHeaders is the set of joins that a hinted terminator leads to.
type HintedHeaders []bool // by block ID

// Find fills the set from f.
func (h *HintedHeaders) Find(f *llvm.Func) {
	*h = slice.Zeroed(*h, f.NumBlocks())
	for b := range f.Blocks() {
		if HasHint(b) {
			for _, succ := range b.Succs() {
				(*h)[succ.ID()] = succ.SinglePred() == nil
			}
		}
	}
}

// Has reports whether b is in the set.
func (h HintedHeaders) Has(b *llvm.Block) bool { return int(b.ID()) < len(h) && h[b.ID()] }

// IsHeader reports whether b heads a natural loop.
func IsHeader(b *llvm.Block) bool {
	for pred := range b.Preds() {
		if b.Dominates(pred) {
			return true
		}
	}
	return false
}

// DropStaleHints follows the redirection of some edges: a source that has lost
// its last back edge loses its hint too.
func DropStaleHints(edges []Edge) {
	for i, e := range edges {
		if (i == 0 || e.From != edges[i-1].From) && HasHint(e.From) && !isLatch(e.From) {
			e.From.Terminator().DropMetadata(LoopHint)
		}
	}
}

func isLatch(b *llvm.Block) bool {
	for _, succ := range b.Succs() {
		if succ.Dominates(b) {
			return true
		}
	}
	return false
}
