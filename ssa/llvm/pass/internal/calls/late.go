package calls

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// A closure, a virtual call or a callback is a call through a pointer, which the passes after
// the inliner may find to be constant. So the inliner notes such calls, and a level looks at them again.

// indirectCalls is what the inliner remembers for that.
type indirectCalls struct {
	calls     []*llvm.Value
	numValues int // of the function when the inliner ended; copies of the calls have later IDs
}

func isIndirectCall(v *llvm.Value) bool {
	return (v.Op() == llvm.Call || v.Op() == llvm.Invoke) && !v.Callee().Op().IsConst()
}

// ForgetIndirectCalls starts a turn, since the inliner may be skipped in it.
func ForgetIndirectCalls(c *work.Context) {
	in := work.Scratch[inliner](c)
	in.indirect.calls = in.indirect.calls[:0]
}

// MayHaveNewCallees reports whether a call that was indirect when the inliner last ran
// on the function is now direct, or has gone and may have left copies that are.
func MayHaveNewCallees(c *work.Context) bool {
	return slices.ContainsFunc(work.Scratch[inliner](c).indirect.calls, func(call *llvm.Value) bool {
		return call.Block() == nil || isCallOfDefinition(call)
	})
}

// InlineLate is [Inline] for the calls that have become direct since that ran, in the same turn.
// The limits on growth go on from where they were.
func InlineLate(c *work.Context) {
	in := work.Scratch[inliner](c)
	before, known := in.caller, in.indirect.numValues
	wasIndirect := map[*llvm.Value]bool{}
	for _, call := range in.indirect.calls {
		wasIndirect[call] = true
	}
	in.survey()
	in.size, in.growth, in.frame = before.size, before.growth, before.frame
	isDecided := func(c candidate) bool { return c.call.ID() < known && !wasIndirect[c.call] }
	in.pending = slices.DeleteFunc(in.pending, isDecided)
	in.drain()
}
