package calls

import (
	"cmp"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
)

// A splice is the replacement of one call.
type splice struct {
	*inliner
	candidate
	callee *llvm.Func
	body   *summary
	copier *llvm.Copier

	unwind       *llvm.Block   // of an invoke whose callee may throw
	throwing     []*llvm.Value // the copied calls that must become invokes
	funclet      *llvm.Value   // the pad of the funclet that the call is in
	cannotUnwind bool          // the call is in a funclet, and no exception may come out of it
	ret          *llvm.Value   // after a tail call, if the copy is to return in its place
	stack        *llvm.Value   // as it was before a dynamic frame
	lifetimes    []lifetime
}

// inline puts a copy of callee's body in the place of a call.
//
//	before          before
//	call      ⇒     copy of the body
//	after           after
//
// The copy is finished, and leads to what comes after, while it is still
// unreachable. One edge then brings it alive, which is one step for the trees.
func (in *inliner) inline(c candidate, callee *llvm.Func, body *summary) {
	s := splice{inliner: in, candidate: c, callee: callee, body: body, copier: llvm.NewCopier(callee, in.F)}
	s.funclet = funcletOf(s.call)
	throws := mayUnwind(s.call, callee) || in.HasAsyncExceptions()
	switch {
	case s.call.Op() == llvm.Invoke && throws:
		s.unwind = s.call.UnwindDest()
	case s.call.Op() == llvm.Invoke:
		s.call = s.call.MakeCall()
	case body.tailCalls:
		s.ret = retAfter(s.call)
	}
	if s.funclet != nil && body.funclets {
		s.cannotUnwind = !throws || in.exitsOfCaller().surround(s.funclet)
	}
	inherit(in.F, callee, body)
	in.exception = cmp.Or(in.exception, body.exception)
	s.prepareCopier()
	s.passArguments()
	if body.dynamicFrame && s.ret == nil {
		s.saveStack()
	}
	var after *llvm.Value
	if body.straight && s.unwind == nil {
		after = s.copyStraight()
	} else {
		after = s.copyBlocks()
	}
	if s.ret == nil {
		s.releaseFrame(after)
	}
}

// maxRecords is the most debug records, beside ten for each instruction, that are copied with a body.
// They cost nothing, so without a limit a chain of empty functions could double them at each link.
const maxRecords = 200

func (s *splice) prepareCopier() {
	s.copier.FreshScopes = true
	s.copier.Fold = fold.Simplify
	if s.body.cases != nil {
		s.copier.SuccFor = s.body.succFor
	}
	s.copier.SkipRecords = s.body.records > maxRecords+10*s.body.instrs
	s.copier.InlinedAt = s.call.Metadata("dbg")
	scope := s.F.Symbol().Metadata("dbg")
	if s.copier.InlinedAt.IsNil() && !scope.IsNil() { // the copied calls need some location
		line := llvm.MDField{Name: "line", Value: 0}
		s.copier.InlinedAt = s.Module.Node("DILocation", line, llvm.MDField{Name: "scope", Value: scope})
	}
}

// adjust makes the copy of an instruction suit the caller, and charges for it. It may replace the copy.
func (s *splice) adjust(v *llvm.Value) {
	if v.Op().IsDebug() {
		return
	}
	s.growth++
	if s.target.strictFP && !s.body.target.strictFP {
		v = constrain(v)
	}
	if !v.Op().IsCall() {
		return
	}
	if s.funclet != nil {
		joinFunclet(v, s.funclet)
	}
	if v.Op() == llvm.Call {
		s.weakenTail(v)
		if s.unwind != nil && mayThrow(v) {
			s.throwing = append(s.throwing, v)
			return
		}
	}
	s.reconsider(v)
}

// reconsider queues a copied call, which may be cheaper here than it was in the callee.
func (s *splice) reconsider(v *llvm.Value) {
	if isCallOfDefinition(v) && (s.depth < maxDepth || isForced(v)) {
		s.pending = append(s.pending, candidate{v, s.depth + 1, s.cold || v.Block().IsPad(), s.inLoop})
	} else if isIndirectCall(v) {
		s.indirect.calls = append(s.indirect.calls, v)
	}
}

// copyStraight copies a body of one block, which needs no edit of the graph. It returns the instruction after the copy.
func (s *splice) copyStraight() *llvm.Value {
	after, ret := s.call.Next(), s.callee.Entry().Terminator()
	for v := s.callee.Entry().First(); v != ret; v = v.Next() {
		s.copier.Instr(llvm.Before(after), v)
	}
	if ret.NumOperands() > 0 {
		s.replaceCall(s.copier.Value(ret.Operand(0)))
	}
	for v := s.call.Next(); v != after; {
		next := v.Next()
		s.adjust(v)
		v = next
	}
	s.hoistAllocas()
	s.call.Erase()
	return after
}

func (s *splice) replaceCall(result *llvm.Value) {
	if result == s.call { // dead code may use its own result
		result = s.F.Poison(result.Type())
	}
	s.call.ReplaceAllUses(result)
}

// copyBlocks returns the first instruction after the copy.
func (s *splice) copyBlocks() *llvm.Value {
	before := s.call.Block()
	var after *llvm.Block
	if s.unwind == nil {
		after = before.SplitBefore(s.call.Next())
	} else {
		after = before.SplitEdge(0)
	}
	first := after.First()
	blocks := s.copier.Body(before)
	var returns []*llvm.Value
	for _, b := range blocks {
		for v := range b.Instrs() {
			s.adjust(v)
		}
		if b.Terminator().Op() == llvm.Ret {
			returns = append(returns, b.Terminator())
		}
	}
	s.connectUnwinding(blocks)
	s.hoistAllocas()
	if s.ret == nil {
		s.returnTo(after, returns)
	} else {
		s.returnDirectly(returns)
	}
	s.call.Block().SetBr(blocks[0]) // which is no longer before, if that was the pad and has been split
	if s.unwind == nil {
		s.call.Erase()
	}
	if s.ret != nil {
		s.F.RemoveBlocks(after)
	}
	return first
}

// returnTo turns the rets of the copy into branches, and gives their value to the users of the call.
func (s *splice) returnTo(after *llvm.Block, returns []*llvm.Value) {
	var result *llvm.Value
	if s.call.IsUsed() && len(returns) == 1 {
		result = returns[0].Operand(0)
	} else if s.call.IsUsed() && len(returns) > 1 {
		result = after.NewPhi(s.call.Type())
	}
	for _, ret := range returns {
		if len(returns) > 1 && result != nil {
			result.AddIncoming(ret.Operand(0), ret.Block())
		}
		ret.Block().SetBr(after)
	}
	if result != nil {
		s.replaceCall(result)
	}
}
