package flow

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// endAfterNoReturn ends each block at its first call that never returns.
func (s *simplifier) endAfterNoReturn() {
	for b := range s.F.Blocks() {
		for v := b.First(); v != nil; v = v.Next() {
			if v.Op() == llvm.Call && v.Attrs().Has(llvm.NoReturn) && !isUnreachable(v.Next()) {
				if !canEndAfter(v) {
					break
				}
				b.SetUnreachable()
				for v.Next() != b.Terminator() {
					v.Next().Erase()
				}
				s.AllReachable = false
			}
		}
	}
}

// isUnreachable reports whether the first instruction from v on, debug info apart, is an unreachable.
func isUnreachable(v *llvm.Value) bool {
	for v.Op().IsDebug() {
		v = v.Next()
	}
	return v.Op() == llvm.Unreachable
}

// canEndAfter reports whether the verifier allows a block to lose all that follows a call.
func canEndAfter(call *llvm.Value) bool {
	if call.Flags()&llvm.MustTail != 0 || intrinsic.MustReturnAfter(call.CalleeName()) {
		return false // a ret must follow
	}
	for v := call; v != nil; v = v.Next() {
		if isFrameEscape(v) {
			return false
		}
	}
	return true
}

// isFrameEscape reports whether v lists the allocas that other functions refer to, whether or not it runs.
func isFrameEscape(v *llvm.Value) bool {
	return v.Op() == llvm.Call && v.CalleeName() == intrinsic.LocalEscape
}

// dropInvoke turns an invoke into a call if it cannot unwind, or if nothing would come of that.
func (s *simplifier) dropInvoke(b *llvm.Block) bool {
	invoke := b.Terminator()
	if invoke.Op() != llvm.Invoke || s.budget.IsSpent() {
		return false
	}
	pad := b.Succ(1)
	if !invoke.Attrs().Has(llvm.NoUnwind) && !doesNothing(pad) || s.HasAsyncExceptions() {
		return false
	}
	s.SetLoopsAsideIfLarge()
	searched := s.SearchSteps()
	invoke.MakeCall() // which may move the dominators of a whole chain of cleanups
	s.budget.Spend(s.SearchSteps() - searched)
	s.Count(work.InvokeRemoved)
	s.pending.Add(b.Succ(0))
	s.lost(pad)
	return true
}

func (s *simplifier) lost(targets ...*llvm.Block) {
	for _, survivor := range s.RemoveCutOff(targets) {
		s.pending.Add(survivor)
	}
}

// doesNothing reports whether a block is a landing pad that only lets the exception go on.
func doesNothing(b *llvm.Block) bool {
	const maxSteps = 16
	pad := b.FirstNonPhi()
	if pad.Op() != llvm.LandingPad || pad.NumOperands() > 0 {
		return false
	}
	exception, v := pad, pad.Next()
	for steps := 0; steps < maxSteps; { // the way may be an endless loop
		switch {
		case v.Op() == llvm.Br && v.NumOperands() == 0: // pads often share their resume
			next := b.Succ(0)
			for phi := range next.Phis() {
				if phi.IncomingFor(b) == exception {
					exception = phi
					break
				}
			}
			b, v = next, next.FirstNonPhi()
			steps++
		case v.Op() == llvm.Resume:
			return v.Operand(0) == exception
		case v.Op() == llvm.Unreachable:
			return true
		case v.Op().IsDebug():
			v = v.Next()
		case effects.IsLifetimeMarker(v):
			v = v.Next()
			steps++
		default:
			return false
		}
	}
	return false
}

// dropUnreachable removes what can only lead to an unreachable: the instructions
// just before it and then, if none are left, the edges into its block.
func (s *simplifier) dropUnreachable(b *llvm.Block) (changed bool) {
	end := b.Terminator()
	if end.Op() != llvm.Unreachable {
		return false
	}
	// Debug records stay: to erase one would be an edit, after which a level runs more passes.
	for v := end.Prev(); v != nil && canDropBeforeUnreachable(v); {
		dropped := v
		v = v.Prev()
		if !dropped.Op().IsDebug() {
			dropped.Erase()
			s.Count(work.InstrRemoved)
		}
	}
	if !isUnreachable(b.First()) || b == s.F.Entry() {
		return false
	}
	s.edges = work.AppendEdgesInto(s.edges[:0], b)
	for i, e := range s.edges {
		pred := e.From
		if i > 0 && pred == s.edges[i-1].From || pred.Removed() || b.Removed() {
			continue
		}
		switch t := pred.Terminator(); {
		case t.Op() == llvm.Switch && s.removeCases(t, b):
		case t.Op() == llvm.Switch && pred.Succ(0) == b:
			s.pending.Add(pred) // without a default, it may become a branch
			continue
		case t.Op() != llvm.Br:
			continue
		case pred.NumSuccs() == 1 || pred.Succ(0) == pred.Succ(1):
			pred.SetUnreachable()
		default:
			s.jump(pred, pred.Succ(1-e.Index))
		}
		s.pending.Add(pred)
		changed = true
	}
	if changed && !b.Removed() {
		s.lost(b)
	}
	return changed
}

func canDropBeforeUnreachable(v *llvm.Value) bool {
	isPinned := v.Flags()&(llvm.Atomic|llvm.MustTail) != 0 || v.Type().Kind() == llvm.TokenKind || isFrameEscape(v)
	return !isPinned && !analysis.MayNotContinue(v)
}

// removeCases reports whether it removed any case that leads to target. It reads
// the whole switch, so it cannot do that for each of a huge number of targets.
func (s *simplifier) removeCases(t *llvm.Value, target *llvm.Block) bool {
	return s.budget.Afford(t.NumCases()) && t.RemoveCasesTo(target) > 0
}
