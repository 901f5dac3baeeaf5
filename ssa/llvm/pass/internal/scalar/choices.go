package scalar

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// maxChoiceUses is the most uses that are looked at of a select and of its condition,
// and the most edges into a block along which a select is made instead.
const maxChoiceUses = 16

// choice has the folds of a select that depend on the branches around it.
func (k *combiner) choice(v *llvm.Value) *llvm.Value {
	cond := v.Operand(0)
	if cond.Op().IsConst() || v.Operand(1).CanTrap() || v.Operand(2).CanTrap() {
		return nil
	}
	for _, u := range k.firstUses(cond, make([]use, 0, maxChoiceUses)) {
		switch test := u.user; {
		case test.Op() == llvm.Br:
			k.settle(v, test.Block(), 0)
			k.settle(v, test.Block(), 1)
		case test.Op() == llvm.Select && test.Type() == cond.Type() && effects.HasOneUse(test):
			// Where "cond && x" holds, cond does. Where "cond || x" fails, cond does.
			branch := k.firstUses(test, make([]use, 0, 1))[0].user
			if branch.Op() == llvm.Br && test.Operand(2).IsInt(0) && u.operand != 2 {
				k.settle(v, branch.Block(), 0)
			} else if branch.Op() == llvm.Br && test.Operand(1).IsInt(1) && u.operand != 1 {
				k.settle(v, branch.Block(), 1)
			}
		}
	}
	if cond.Op() == llvm.Phi && cond.Block() == v.Block() {
		return k.chooseOnEdges(v, cond)
	}
	return nil
}

type use struct {
	user    *llvm.Value
	operand int
}

// firstUses fills uses up to its capacity, debug info apart.
func (k *combiner) firstUses(v *llvm.Value, uses []use) []use {
	for user, i := range v.Uses() {
		if len(uses) == cap(uses) || user.Op().IsDebug() {
			break
		}
		uses = append(uses, use{user, i})
	}
	k.budget.Spend(len(uses))
	return uses
}

// settle gives the arm that a select must have to each of its uses behind edge i
// of b, where its condition is true for the first edge and false for the second. An iterator's next leaves this form:
//
//	j = select more, i+1, i;  br more, body, done;  body: use j    ⇒    body: use i+1
func (k *combiner) settle(choice *llvm.Value, b *llvm.Block, i int) {
	succ := b.Succ(i)
	if succ == b.Succ(1-i) {
		return
	}
	uses := k.firstUses(choice, make([]use, 0, maxChoiceUses))
	for _, u := range uses {
		at, isPhi := u.user.Block(), u.user.Op() == llvm.Phi
		if isPhi {
			_, at = u.user.Incoming(u.operand)
			// The entries for parallel edges must change together, and a full list may lack some.
			if len(uses) == maxChoiceUses && at != b && at.NumSuccs() > 1 {
				continue
			}
		}
		isBehind := succ.SinglePred() == b && succ.Dominates(at)
		if isOnEdge := isPhi && at == b && u.user.Block() == succ; isBehind || isOnEdge {
			u.user.SetOperand(u.operand, choice.Operand(1+i))
			k.add(u.user)
			k.add(choice)
			k.Count(work.ValueFolded)
		}
	}
}

// chooseOnEdges turns a select on a phi into a phi of its arms, if all edges but one know the condition.
func (k *combiner) chooseOnEdges(v, cond *llvm.Value) *llvm.Value {
	join := v.Block()
	if cond.NumOperands() > maxChoiceUses || !effects.HasOneUse(cond) || !effects.PhiCanHold(v.Type()) {
		return nil
	}
	// The result of a terminator exists only past its edge.
	isOnEveryEdge := func(arm *llvm.Value) bool { return analysis.IsDefinedAbove(arm, join) && !arm.Op().IsTerminator() }
	if !isOnEveryEdge(v.Operand(1)) || !isOnEveryEdge(v.Operand(2)) {
		return nil
	}
	unknown := 0
	for i := range cond.NumOperands() {
		if input, pred := cond.Incoming(i); input.Op() != llvm.ConstInt {
			unknown++
			canTakeSelect := work.EndsInJump(pred) && !input.CanTrap() && !join.Dominates(pred)
			if unknown > 1 || !canTakeSelect {
				return nil
			}
		}
	}
	phi := k.made(join.NewPhi(v.Type()))
	for i := range cond.NumOperands() {
		input, pred := cond.Incoming(i)
		arm := fold.SimplifySelect(input, v.Operand(1), v.Operand(2))
		if arm == nil {
			arm = k.made(llvm.AtEnd(pred).Clone(v))
			arm.SetOperand(0, input)
		}
		phi.AddIncoming(arm, pred)
	}
	return phi
}

// compareArms decides a comparison v of a select with a constant for each arm, by its known bits.
func (k *combiner) compareArms(v, choice, constant *llvm.Value) *llvm.Value {
	ifTrue := analysis.CompareByBits(v.Predicate(), choice.Operand(1), constant)
	if ifTrue == nil {
		return nil
	}
	ifFalse := analysis.CompareByBits(v.Predicate(), choice.Operand(2), constant)
	if ifFalse == nil {
		return nil
	}
	return k.made(llvm.Before(v).Select(choice.Operand(0), ifTrue, ifFalse))
}

// compareArmsWithNull is compareArms for a pointer that may be null, as Rust's iterators give. One arm must decide it.
func (k *combiner) compareArmsWithNull(v, choice, null *llvm.Value) *llvm.Value {
	var arms [2]*llvm.Value
	for i := range arms {
		arms[i] = fold.SimplifyCompare(v.Predicate(), choice.Operand(1+i), null)
	}
	if arms[0] == nil && arms[1] == nil {
		return nil
	}
	for i, arm := range arms {
		if arm == nil {
			arms[i] = k.made(llvm.Before(v).ICmp(v.Predicate(), choice.Operand(1+i), null))
		}
	}
	return k.made(llvm.Before(v).Select(choice.Operand(0), arms[0], arms[1]))
}
