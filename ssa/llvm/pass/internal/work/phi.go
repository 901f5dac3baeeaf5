package work

import (
	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
)

// FoldPhis replaces each phi in work that has a sole value, and then the phis
// that this makes trivial. It calls touched, unless that is nil, with each user
// of a phi that goes, debug info apart.
func (c *Context) FoldPhis(pending []*llvm.Value, touched func(user *llvm.Value)) {
	for len(pending) > 0 {
		phi := slice.Pop(&pending)
		if phi.Block() == nil {
			continue
		}
		sole := fold.SoleValue(phi)
		if sole == nil {
			continue
		}
		// Along a chain of such phis, each use should move once, straight to the end.
		for range len(pending) {
			if isCheapPhi := sole.Op() == llvm.Phi && sole.NumOperands() <= 2*phi.NumOperands(); !isCheapPhi {
				break
			}
			further := fold.SoleValue(sole)
			if further == nil || further == phi {
				break
			}
			pending = append(pending, phi)
			phi, sole = sole, further
		}
		for user := range phi.Uses() {
			if user.Op().IsDebug() { // it must not change the order of the work
				break
			}
			if user.Op() == llvm.Phi {
				pending = append(pending, user)
			}
			if touched != nil {
				touched(user)
			}
		}
		phi.ReplaceAllUses(sole)
		phi.Erase()
		c.Count(ValueFolded)
	}
}

// HasPhis reports whether b begins with a phi.
func HasPhis(b *llvm.Block) bool { return b.First().Op() == llvm.Phi }
