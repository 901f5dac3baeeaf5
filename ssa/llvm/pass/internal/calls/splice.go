package calls

import (
	"cmp"
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
)

// A splice is the replacement of one call.
type splice struct {
	*inliner
	candidate
	callee   *llvm.Func
	body     *summary
	copier   *llvm.Copier
	unwind   *llvm.Block   // of an invoke whose callee may throw
	throwing []*llvm.Value // the copied calls that must become invokes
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
	if s.call.Op() == llvm.Invoke {
		if mayUnwind(s.call, callee) {
			s.unwind = s.call.UnwindDest()
		} else {
			s.call = s.call.MakeCall()
		}
	}
	inherit(in.F, callee, body)
	in.exception = cmp.Or(in.exception, body.exception)
	s.prepareCopier()
	s.passArguments()
	var stack *llvm.Value
	if body.dynamicFrame {
		stack = llvm.Before(s.call).Call(s.stackIntrinsic("llvm.stacksave", in.Module.FuncType(in.Module.PtrType())))
	}
	after := s.call.Next()
	if body.straight && s.unwind == nil {
		s.copyStraight()
	} else {
		after = s.copyBlocks()
	}
	if stack != nil {
		llvm.Before(after).Call(s.stackIntrinsic("llvm.stackrestore", in.Module.FuncType(llvm.VoidType(), stack.Type())), stack)
	}
}

// stackIntrinsic prefers the module's own spelling. Every LLVM reads the one without a type.
func (s *splice) stackIntrinsic(name string, t *llvm.Type) *llvm.Symbol {
	if declared := s.Module.Lookup(name + ".p0"); declared != nil {
		return declared
	}
	return s.Module.Declare(name, t)
}

// maxRecords is the most debug records, beside ten for each instruction, that are copied with a body.
// They cost nothing, so without a limit a chain of empty functions could double them at each link.
const maxRecords = 200

func (s *splice) prepareCopier() {
	s.copier.FreshScopes = true
	s.copier.Fold = fold.Simplify
	s.copier.SkipRecords = s.body.records > maxRecords+10*s.body.instrs
	s.copier.InlinedAt = s.call.Metadata("dbg")
	if scope := s.F.Symbol().Metadata("dbg"); s.copier.InlinedAt.IsNil() && !scope.IsNil() { // the copied calls need some location
		s.copier.InlinedAt = s.Module.Node("DILocation", llvm.MDField{Name: "line", Value: 0}, llvm.MDField{Name: "scope", Value: scope})
	}
}

// passArguments gives each byval parameter a copy of its own.
func (s *splice) passArguments() {
	for i, param := range s.callee.Params() {
		arg := s.call.Arg(i)
		if attrs := s.callee.Symbol().ParamAttrs(i); attrs.Has("byval") {
			arg = s.copyArgument(arg, attrs)
		}
		s.copier.Map(param, arg)
	}
}

func (s *splice) copyArgument(arg *llvm.Value, attrs llvm.AttrList) *llvm.Value {
	byValue, _ := attrs.Get("byval")
	align, _ := attrs.Get("align")
	slot := llvm.Before(s.F.Entry().First()).Alloca(byValue.Type)
	slot.SetAlign(max(slot.Align(), align.Int()))
	b, bytes, size := llvm.Before(s.call), s.Module.PtrType(), llvm.IntType(64)
	cast := func(address *llvm.Value) *llvm.Value {
		if address.Type() == bytes {
			return address
		}
		return b.Cast(llvm.BitCast, address, bytes)
	}
	memcpy := s.Module.Intrinsic("llvm.memcpy", bytes, bytes, size)
	site := memcpy.CallSite(cast(slot), cast(arg), s.F.Int(size, s.Module.Layout().Size(byValue.Type)), s.F.Bool(false))
	site.ParamAttrs = []llvm.AttrList{{llvm.IntAttr("align", slot.Align())}}
	b.CallWith(site)
	return slot
}

// adjust makes the copy of an instruction suit the caller.
func (s *splice) adjust(v *llvm.Value) {
	if v.Op() == llvm.Call {
		v.DropTail() // its arguments may now be slots of this function
		if s.call.HasBundles() {
			joinFunclet(v, funcletOf(s.call))
		}
		if s.unwind != nil && !v.Attrs().Has(llvm.NoUnwind) && effects.IntrinsicFamily(v) == "" {
			s.throwing = append(s.throwing, v)
			return
		}
	}
	s.reconsider(v)
}

// joinFunclet says that a call is in the funclet of a pad. The back end deletes one that does not say so.
func joinFunclet(call, pad *llvm.Value) {
	if family := effects.IntrinsicFamily(call); family == "" || family == "objc" || family == "wasm" { // the others call nothing that unwinds
		site := call.CallSite()
		site.Bundles = append(site.Bundles, llvm.Bundle{Tag: "funclet", Operands: []*llvm.Value{pad}})
		call.SetCallSite(site)
	}
}

// reconsider queues a copied call, which may be cheaper here than it was in the callee.
func (s *splice) reconsider(v *llvm.Value) {
	if s.depth < maxDepth && isCallOfDefinition(v) {
		s.pending = append(s.pending, candidate{v, s.depth + 1, s.cold || v.Block().IsPad()})
	}
}

// hoistSlots moves the static allocas to the caller's entry, where they stay static.
func (s *splice) hoistSlots() {
	for v := s.callee.Entry().First(); v != nil; v = v.Next() {
		if v.Op() != llvm.Alloca {
			continue
		}
		if _, static := effects.StaticSize(v); static || isScalableSlot(v) {
			s.copier.Value(v).MoveBefore(s.F.Entry().First())
		}
	}
}

// copyStraight copies a body of one block, which needs no edit of the graph.
func (s *splice) copyStraight() {
	ret := s.callee.Entry().Terminator()
	for v := s.callee.Entry().First(); v != ret; v = v.Next() {
		last := s.call.Prev()
		s.copier.Instr(llvm.Before(s.call), v)
		if copied := s.call.Prev(); copied != last { // or else it was folded away
			s.adjust(copied)
		}
	}
	s.hoistSlots()
	if ret.NumOperands() > 0 {
		s.replaceCall(s.copier.Value(ret.Operand(0)))
	}
	s.call.Erase()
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
		for v := b.First(); v != nil; v = v.Next() {
			s.adjust(v)
		}
		if b.Terminator().Op() == llvm.Ret {
			returns = append(returns, b.Terminator())
		}
	}
	if s.unwind != nil {
		s.redirectUnwinding(blocks)
	}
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
	s.hoistSlots()
	if result != nil {
		s.replaceCall(result)
	}
	s.call.Block().SetBr(blocks[0]) // which is no longer before, if that was the pad and has been split
	if s.unwind == nil {
		s.call.Erase()
	}
	return first
}

// redirectUnwinding makes an exception that leaves the copy go where the invoke sent it.
func (s *splice) redirectUnwinding(blocks []*llvm.Block) {
	outer := s.unwind.FirstNonPhi()
	var resumes []*llvm.Value
	for _, b := range blocks {
		if pad := b.FirstNonPhi(); pad.Op() == llvm.LandingPad {
			catchAsWell(pad, outer)
		}
		if b.Terminator().Op() == llvm.Resume {
			resumes = append(resumes, b.Terminator())
		}
	}
	for _, call := range slices.Backward(s.throwing) {
		invoke := call.MakeInvoke(s.unwind)
		for phi := range s.unwind.Phis() {
			phi.AddIncoming(phi.IncomingFor(s.call.Block()), invoke.Block())
		}
		s.reconsider(invoke)
	}
	if len(resumes) > 0 {
		s.resumeIn(outer, resumes)
	}
}

// catchAsWell makes an inner pad stop for whatever the outer one does, since the unwinder will see only one of them.
func catchAsWell(inner, outer *llvm.Value) {
	cleanup, clauses := inner.Clauses()
	outerCleanup, outerClauses := outer.Clauses()
	own := len(clauses)
	for _, c := range outerClauses {
		if !slices.Contains(clauses, c) {
			clauses = append(clauses, c)
		}
	}
	if len(clauses) > own || outerCleanup && !cleanup {
		inner.ReplaceAllUses(llvm.Before(inner).LandingPad(inner.Type(), cleanup || outerCleanup, clauses...))
		inner.Erase()
	}
}

// resumeIn turns resumes into branches to just after the outer pad, which only unwinding may enter.
func (s *splice) resumeIn(outer *llvm.Value, resumes []*llvm.Value) {
	handler := s.unwind.SplitBefore(outer.Next())
	for v := s.unwind.First(); !v.Op().IsTerminator(); v = v.Next() {
		phi := handler.NewPhi(v.Type())
		v.ReplaceAllUses(phi)
		phi.AddIncoming(v, s.unwind)
		for _, resume := range resumes {
			if v == outer {
				phi.AddIncoming(resume.Operand(0), resume.Block())
			} else {
				phi.AddIncoming(v.IncomingFor(s.call.Block()), resume.Block())
			}
		}
	}
	for _, resume := range resumes {
		resume.Block().SetBr(handler)
	}
}
