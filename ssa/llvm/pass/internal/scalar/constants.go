package scalar

import (
	"slices"

	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// LowerConstantIntrinsics gives the last word to the questions that a program asks of its
// optimiser. Other passes answer them once they can, so what is left here is mostly unknown.
//
//	llvm.is.constant(x)   ⇒   false
//	llvm.objectsize(p)    ⇒   -1, or 0 for the least size; or code that computes it
//
// It belongs after all inlining, which may yet make an argument constant.
func LowerConstantIntrinsics(c *work.Context) {
	calls := c.IntrinsicCalls(intrinsic.IsQuestion)
	if len(calls) == 0 {
		return
	}
	c.RemoveUnreachable()
	// One answer may make the argument of another constant, so dominators go first.
	calls = slices.DeleteFunc(calls, func(v *llvm.Value) bool { return v.Block() == nil })
	tree := c.F.Dom()
	slices.SortStableFunc(calls, func(a, b *llvm.Value) int { return tree.Compare(a.Block().ID(), b.Block().ID()) })
	for _, call := range calls {
		if call.Block() != nil {
			replaceAndFold(c, call, answer(call))
		}
	}
}

// IsQuestion reports whether v is work for LowerConstantIntrinsics.
func IsQuestion(v *llvm.Value) bool {
	return v.Op() == llvm.Call && intrinsic.IsQuestion(v.Intrinsic())
}

func answer(call *llvm.Value) *llvm.Value {
	f := call.Func()
	if known := fold.Simplify(call); known != nil {
		return known
	}
	if call.Intrinsic() == intrinsic.IsConstant {
		return f.Bool(false)
	}
	if bound := fold.ObjectSize(call, true); bound != nil {
		return bound
	}
	if computed := computeObjectSize(call); computed != nil {
		return computed
	}
	if call.Arg(1).IsInt(1) {
		return f.Zero(call.Type())
	}
	return f.Const(call.Type().Int(-1))
}

// replaceAndFold replaces v, and then each user that becomes a constant.
func replaceAndFold(c *work.Context, v, by *llvm.Value) {
	var pending []*llvm.Value
	for {
		for user := range v.Uses() {
			pending = append(pending, user)
		}
		v.ReplaceAllUses(by)
		v.Erase()
		c.Count(work.ValueFolded)
		for by = nil; by == nil || !by.Op().IsConst(); {
			if len(pending) == 0 {
				return
			}
			if v = slice.Pop(&pending); v.Block() != nil && v.Op() != llvm.Phi {
				by = fold.Simplify(v)
			}
		}
	}
}
