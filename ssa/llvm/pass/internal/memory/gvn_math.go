package memory

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/libm"
	"github.com/idom-go/idom/ssa/llvm/memory"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// maxMathSteps is how many instructions may lie between a call of the math library and its repetition.
const maxMathSteps = 32

// maxMathRecords is how many debug records may. Those of erased calls pile up, and each later call would pass them all.
const maxMathRecords = 1024

// reuseMathCall replaces a call of the math library by an equal one shortly before
// it. If nothing between them can change errno, the second could only set it to what it is.
func reuseMathCall(c *work.Context, call *llvm.Value) {
	steps, records := 0, 0
	for v := runsBefore(call); v != nil && steps < maxMathSteps && records < maxMathRecords; v = runsBefore(v) {
		switch {
		case v.Op().IsDebug():
			records++
			continue
		case isSameCall(v, call):
			effects.Merge(v, call)
			call.ReplaceAllUses(v)
			call.Erase()
			c.Count(work.ValueReused)
			return
		case v.Op() == llvm.Store && memory.IsPlainAccess(v) && !mayBeErrno(memory.Accessed(v)):
		case effects.MayWrite(v):
			return
		}
		steps++
	}
}

// runsBefore returns the only instruction that can run just before v, or nil.
func runsBefore(v *llvm.Value) *llvm.Value {
	if pred := v.Block().SinglePred(); v.Prev() == nil && pred != nil {
		return pred.Terminator()
	}
	return v.Prev()
}

func isSameCall(v, call *llvm.Value) bool {
	last := call.NumArgs() - 1 // of one or two
	return v.Op() == llvm.Call && v.Callee() == call.Callee() && v.SameOperation(call) && v.Arg(0) == call.Arg(0) && v.Arg(last) == call.Arg(last)
}

func mayBeErrno(l memory.Location) bool { return libm.MayBeErrno(l.Origin(), l.Size) }
