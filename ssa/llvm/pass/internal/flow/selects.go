package flow

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// A branch is traded for at most this much work that may turn out needless.
const (
	maxSpeculated = 2 // instructions in each arm
	maxSelects    = 3
)

// formSelects flattens a small diamond or triangle that starts at b.
//
//	   b              b
//	  / \             | \
//	arm arm    or     | arm    ⇒    b, both arms, selects
//	  \ /             | /                   |
//	  join           join                  join
func (s *simplifier) formSelects(b *llvm.Block) bool {
	if b.Terminator().Op() != llvm.Br || b.NumSuccs() != 2 || work.HasHint(b) {
		return false
	}
	join, last, ok := findJoin(b)
	if !ok {
		return false
	}
	s.phis = s.phis[:0]
	for phi := range join.Phis() {
		x, y := phi.IncomingFor(last[0]), phi.IncomingFor(last[1])
		if x == y {
			continue
		}
		s.phis = append(s.phis, phi)
		if len(s.phis) > maxSelects || x.CanTrap() || y.CanTrap() || !effects.PhiCanHold(phi.Type()) {
			return false
		}
		if (x.Op() == llvm.ConstInt || y.Op() == llvm.ConstInt) && steers(phi) {
			return false
		}
	}

	branch := b.Terminator()
	for _, arm := range last {
		if arm != b {
			s.ForgetVariables(arm, join)
			hoistArm(arm, branch)
		}
	}
	// The first arm stays as the way to join, and is merged away later.
	for _, phi := range s.phis {
		choice := s.choose(branch, phi.IncomingFor(last[0]), phi.IncomingFor(last[1]))
		phi.SetIncomingFor(last[0], choice)
	}
	s.pending.Add(join)
	s.jump(b, b.Succ(0))
	return true
}

// steers reports whether a phi says which way to go, as those of clang's cleanups do. An edge that
// gives it a constant is better threaded.
func steers(phi *llvm.Value) bool {
	cond := fold.Condition(phi.Block())
	if cond != nil && cond.Op() == llvm.ICmp && cond.Operand(1).Op() == llvm.ConstInt { // a switch with one case
		cond = cond.Operand(0)
	}
	return cond == phi && phi.Type().Bits() > 1
}

// findJoin returns the block where b's two edges meet again, after arms that
// can be speculated, and the last block of each way there.
func findJoin(b *llvm.Block) (join *llvm.Block, last [2]*llvm.Block, ok bool) {
	x, y := b.Succ(0), b.Succ(1)
	xIsArm, yIsArm := isArm(x), isArm(y)
	switch {
	case xIsArm && yIsArm && x.Succ(0) == y.Succ(0):
		return x.Succ(0), [2]*llvm.Block{x, y}, true
	case xIsArm && x.Succ(0) == y:
		return y, [2]*llvm.Block{x, b}, true
	case yIsArm && y.Succ(0) == x:
		return x, [2]*llvm.Block{b, y}, true
	}
	return nil, last, false
}

func isArm(b *llvm.Block) bool {
	if b.SinglePred() == nil || b.AddressTaken() || !work.EndsInJump(b) {
		return false
	}
	cost := 0
	for v := b.First(); v != b.Terminator(); v = v.Next() {
		if v.Op().IsDebug() {
			continue
		}
		cost++
		if cost > maxSpeculated || !analysis.IsSpeculatable(v) || isSlow(v.Op()) {
			return false
		}
	}
	return !work.HasHint(b)
}

func isSlow(op llvm.Op) bool {
	switch op {
	case llvm.UDiv, llvm.SDiv, llvm.URem, llvm.SRem, llvm.FDiv, llvm.FRem:
		return true
	}
	return false
}

func hoistArm(arm *llvm.Block, branch *llvm.Value) {
	for v := range arm.Instrs() {
		switch {
		case v.Op().IsDebug():
			v.Erase()
		case !v.Op().IsTerminator():
			effects.Hoist(v, branch)
		}
	}
}

// choose returns a value that is x if branch would take its first edge, and y if not.
func (s *simplifier) choose(branch, x, y *llvm.Value) *llvm.Value {
	cond := branch.Operand(0)
	if v := fold.SimplifySelect(cond, x, y); v != nil {
		return v
	}
	s.Count(work.SelectFormed)
	choice := llvm.Before(branch).Select(cond, x, y)
	choice.CopyMetadata("prof", branch)
	return choice
}
