package pass

import "github.com/idom-go/idom/ssa/llvm"

// A hint on a latch's terminator describes the loops whose back edges leave from
// there. It may say mustprogress, which lets LLVM delete the loop, so it must
// never reach a loop that it was not written for. To lose one is safe.
const loopHint = "llvm.loop"

func hasHint(b *llvm.Block) bool { return b.Terminator().HasMetadata(loopHint) }

func (c *context) isHeader(b *llvm.Block) bool {
	for pred := range b.Preds() {
		if c.dominates(b, pred) {
			return true
		}
	}
	return false
}

func (c *context) isLatch(b *llvm.Block) bool {
	for _, succ := range b.Succs() {
		if c.dominates(succ, b) {
			return true
		}
	}
	return false
}

// passHint prepares heir to branch to next in b's stead. If that is a back edge,
// heir gets b's hint, or none, in place of any that it has.
func (c *context) passHint(b, next, heir *llvm.Block) {
	if (hasHint(b) || hasHint(heir)) && c.dominates(next, b) {
		heir.Terminator().DropMetadata(loopHint)
		heir.Terminator().CopyMetadata(loopHint, b.Terminator())
	}
}

// mixesLoopHints reports whether sending b's predecessors to next would give two
// loops one header, or one latch, while a hint tells them apart.
func (c *context) mixesLoopHints(b, next *llvm.Block) bool {
	hinted := hasHint(b)
	for pred := range b.Preds() {
		hinted = hinted || hasHint(pred)
		if !pred.Terminator().SameMetadata(loopHint, b.Terminator()) && c.dominates(next, b) && c.isLatch(pred) {
			return true
		}
	}
	if b.SinglePred() != nil || !c.isHeader(b) {
		return false
	}
	for pred := range next.Preds() {
		hinted = hinted || hasHint(pred)
	}
	return hinted && c.isHeader(next)
}
