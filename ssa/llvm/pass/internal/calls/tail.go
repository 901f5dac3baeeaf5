package calls

import "github.com/idom-go/idom/ssa/llvm"

// The mark "tail" says that a call touches no alloca of its caller. A copied call keeps it only
// if the inlined call had it too, for then neither frame is touched. Some tail calls are also
// guaranteed to take no stack: musttail ones, and those of tailcc just before a ret. So where a
// tail call before a ret is inlined, each ret of the copy stays a ret.

const tailMarks = llvm.Tail | llvm.MustTail

// retAfter returns the ret that follows a marked call and passes on its result, or nil.
func retAfter(call *llvm.Value) *llvm.Value {
	if call.Flags()&tailMarks == 0 {
		return nil
	}
	next := call.Next()
	for next.Op().IsDebug() {
		next = next.Next()
	}
	if next.Op() == llvm.Ret && (next.NumOperands() == 0 || next.Operand(0) == call) {
		return next
	}
	return nil
}

// weakenTail leaves a copied call the weaker of its own mark and that of the inlined call.
func (s *splice) weakenTail(copied *llvm.Value) {
	own, outer := copied.Flags()&tailMarks, s.call.Flags()&tailMarks
	if own == llvm.MustTail && outer != llvm.MustTail {
		copied.AddFlags(llvm.Tail)
	}
	if own != 0 && outer == 0 {
		copied.DropTail()
	}
}

// returnDirectly makes the rets of the copy return from the caller.
func (s *splice) returnDirectly(returns []*llvm.Value) {
	for _, ret := range returns {
		if s.ret.NumOperands() < ret.NumOperands() {
			llvm.Before(ret).Ret(nil)
		}
	}
}
