package flow

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// SimplifyCFG applies local rewrites to each block, and again to the blocks
// around each change, until none applies.
//
//	  br i1 %c, label %a, label %b            ⇒   %x = select i1 %c, i32 1, i32 2
//	a:
//	  br label %b
//	b:
//	  %x = phi i32 [ 1, %a ], [ 2, %entry ]
//
// An arm runs unconditionally only if it cannot trap and has no effect. It may then compute poison,
// which the select ignores unless it takes that arm.
func SimplifyCFG(c *work.Context) {
	s := work.Scratch[simplifier](c)
	s.Context = c
	s.endAfterNoReturn()
	c.RemoveUnreachable()
	c.Sweep()
	s.hinted.Find(c.F)
	s.budget = c.NewBudget(baseSteps, stepsPerInstr)
	s.pending.Start(c.F)
	for b := range s.pending.Drain() {
		for !b.Removed() && s.improve(b) {
		}
	}
}

type simplifier struct {
	*work.Context
	pending work.Worklist
	phis    []*llvm.Value
	edges   []work.Edge
	chain   []*llvm.Block

	hinted work.HintedHeaders
	budget work.Budget
}

// improve makes one change to b, if there is any to make.
func (s *simplifier) improve(b *llvm.Block) bool {
	s.simplifyPhis(b)
	if s.foldBranch(b) || s.dropInvoke(b) || s.dropUnreachable(b) {
		return true
	}
	return s.merge(b) || s.bypassChain(b) || s.formSelects(b)
}

func (s *simplifier) simplifyPhis(b *llvm.Block) {
	s.phis = s.phis[:0]
	for phi := range b.Phis() {
		if !s.EraseIfDead(phi) {
			s.phis = append(s.phis, phi)
		}
	}
	s.FoldPhis(s.phis, func(user *llvm.Value) { s.pending.Add(user.Block()) })
}

// foldBranch drops the edges that b cannot take, or that make no difference.
func (s *simplifier) foldBranch(b *llvm.Block) bool {
	cond := fold.Condition(b)
	if cond == nil {
		return false
	}
	if known := s.constantCondition(cond); known != nil {
		s.jump(b, b.SuccFor(known))
		return true
	}
	if b.Terminator().Op() == llvm.Switch && s.branchForChoice(b, cond) {
		return true
	}
	if t := b.Terminator(); t.Op() == llvm.Switch && t.RemoveCasesTo(b.Succ(0)) > 0 {
		s.pending.Add(b.Succ(0))
	}
	if b.Terminator().Op() == llvm.Switch && s.branchForSwitch(b) {
		return true
	}
	if b.NumSuccs() == 1 || b.NumSuccs() == 2 && b.Succ(0) == b.Succ(1) {
		s.jump(b, b.Succ(0))
		return true
	}
	return false
}

// branchForSwitch turns a switch that has only two ways to go into a branch, which other passes understand better.
func (s *simplifier) branchForSwitch(b *llvm.Block) bool {
	t, otherwise := b.Terminator(), b.Succ(0)
	switch {
	case t.NumCases() == 2 && isUnreachable(otherwise.First()):
		otherwise = b.Succ(2)
	case t.NumCases() != 1:
		return false
	}
	if t.HasMetadata("prof") {
		return false
	}
	key, target := t.Case(0)
	lost := b.Succ(0)
	b.SetCondBr(llvm.Before(t).ICmp(llvm.EQ, t.Operand(0), key), target, otherwise)
	s.Count(work.BranchFolded)
	s.lost(lost)
	return true
}

// branchForChoice turns a switch on one of two constants into a branch on what chooses between them.
func (s *simplifier) branchForChoice(b *llvm.Block, on *llvm.Value) bool {
	var ifTrue, ifFalse *llvm.Value
	switch {
	case on.Op() == llvm.Select:
		ifTrue, ifFalse = on.Operand(1), on.Operand(2)
	case on.Op() == llvm.ZExt && on.Operand(0).Type().Bits() == 1:
		ifTrue, ifFalse = s.F.Int(on.Type(), 1), s.F.Int(on.Type(), 0)
	default:
		return false
	}
	if ifTrue.Op() != llvm.ConstInt || ifFalse.Op() != llvm.ConstInt || work.HasHint(b) {
		return false
	}
	x, y := b.SuccFor(ifTrue), b.SuccFor(ifFalse)
	if x == y {
		s.jump(b, x)
		return true
	}
	var targets []*llvm.Block
	for _, succ := range b.Succs() {
		targets = append(targets, succ)
	}
	s.SetLoopsAsideIfLarge()
	branch := b.SetCondBr(on.Operand(0), x, y)
	branch.CopyMetadata("prof", on)
	s.EraseIfDead(on)
	s.Count(work.BranchFolded)
	s.lost(targets...)
	return true
}

// constantCondition returns the constant that cond is, or folds to, or nil.
func (s *simplifier) constantCondition(cond *llvm.Value) *llvm.Value {
	switch cond.Op() {
	case llvm.ConstInt:
		return cond
	case llvm.ICmp:
		return fold.Operation(cond.Func(), cond, cond.Operand(0), cond.Operand(1))
	}
	return nil
}

func (s *simplifier) jump(b, to *llvm.Block) {
	s.SetLoopsAsideIfLarge()
	s.pending.Add(to)
	for _, survivor := range s.JumpTo(b, to) {
		s.pending.Add(survivor)
	}
}

func canMerge(b *llvm.Block) bool {
	if !b.CanMergeIntoPred() {
		return false
	}
	for v := b.First(); v != nil; v = v.Next() {
		if v.HasBundles() && v.CalleeName() == intrinsic.ConvergenceLoop {
			return false // no convergent call may come before it in its block
		}
	}
	return true
}

// merge joins the straight line of blocks that b is in. It starts from the top,
// so that no instruction moves twice.
func (s *simplifier) merge(b *llvm.Block) bool {
	top := b
	for canMerge(top) {
		top = top.SinglePred()
	}
	merged := false
	for top.NumSuccs() == 1 && canMerge(top.Succ(0)) {
		s.simplifyPhis(top.Succ(0))
		top.Succ(0).MergeIntoPred()
		s.Count(work.BlockMerged)
		merged = true
	}
	if merged {
		s.pending.Add(top)
	}
	return merged
}
