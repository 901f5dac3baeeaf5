package memory

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/internal/libc"
	"github.com/idom-go/idom/ssa/llvm/memory"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// maxMathSteps is how many instructions may lie between a call of the math library and its repetition.
const maxMathSteps = 32

// reuseMathCall replaces a call of the math library by an equal one shortly before
// it. If nothing between them can change errno, the second could only set it to what it is.
func (e *loadEliminator) reuseMathCall(call *llvm.Value) {
	steps := 0
	for v := e.runsBefore[call.ID()]; v != nil && steps < maxMathSteps; v = e.runsBefore[v.ID()] {
		switch {
		case isSameCall(v, call):
			effects.Merge(v, call)
			call.ReplaceAllUses(v)
			call.Erase()
			e.Count(work.ValueReused)
			return
		case v.Op() == llvm.Store && memory.IsPlainAccess(v) && !mayBeErrno(memory.Accessed(v)):
		case analysis.MayWrite(v):
			return
		}
		steps++
	}
}

func isSameCall(v, call *llvm.Value) bool {
	last := call.NumArgs() - 1 // of one or two
	isAlike := v.Op() == llvm.Call && v.Callee() == call.Callee() && v.SameOperation(call)
	return isAlike && v.Arg(0) == call.Arg(0) && v.Arg(last) == call.Arg(last)
}

func mayBeErrno(l memory.Location) bool { return libc.MayBeErrno(l.Origin(), l.Size) }
