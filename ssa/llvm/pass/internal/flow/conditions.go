package flow

import (
	"cmp"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/order"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
)

// What a branch has tested is known wherever its edge dominates. The tests of a
// value are found through its uses, and the live tree says in constant time
// whether one applies, so distance costs nothing.

// maxUsesSearched bounds the search for the tests of one value.
const maxUsesSearched = 32

// A point is the start of a block, or else the edge into it from a predecessor.
type point struct{ pred, block *llvm.Block }

// passes reports whether every path to p takes edge i of b.
func (t *threader) passes(p point, b *llvm.Block, i int) bool {
	succ := b.Succ(i)
	switch {
	case p.pred == nil:
		return succ.SinglePred() == b && succ.Dominates(p.block)
	case p.pred == b && succ == p.block:
		return b.Terminator().Op() == llvm.Br && b.Succ(1-i) != succ
	}
	return succ.SinglePred() == b && succ.Dominates(p.pred)
}

// tested reports whether a branch on cond has gone one way on every path to p, and which.
func (t *threader) tested(cond *llvm.Value, p point) (known, truth bool) {
	if outcome := t.outcomeOf(cond); outcome != nil && cond.Block().Dominates(cmp.Or(p.pred, p.block)) {
		return true, outcome.IsInt(1)
	}
	searched := 0
	for user := range cond.Uses() {
		if user.Op() == llvm.Br {
			for i := range 2 {
				if t.passes(p, user.Block(), i) {
					return true, i == 0
				}
			}
		}
		searched++
		if searched == maxUsesSearched || user.Op().IsDebug() {
			break
		}
	}
	return false, false
}

// implied reports whether the comparisons of x that have been tested at p decide "x pred y", and how.
func (t *threader) implied(pred llvm.Predicate, x, y *llvm.Value, p point) (known, truth bool) {
	holds := order.Of(pred)
	if x.Op().IsConst() {
		x, y = y, x
		holds = holds.Swapped()
	}
	searched := 0
	for user, i := range x.Uses() {
		if user.Op() == llvm.ICmp {
			if known, truth := t.tested(user, p); known {
				seen := order.Of(user.Predicate())
				if !truth {
					seen ^= order.Any
				}
				if i == 1 {
					seen = seen.Swapped()
				}
				if known, truth := possibleAgainst(y, user.Operand(1-i), seen).Decide(holds); known {
					return true, truth
				}
			}
		}
		searched++
		if searched == maxUsesSearched || user.Op().IsDebug() {
			break
		}
	}
	return false, false
}

// possibleAgainst returns the ways in which a value can compare with y, given
// that it compares with z in one of the ways seen.
func possibleAgainst(y, z *llvm.Value, seen order.Outcomes) order.Outcomes {
	if y == z && !effects.IsUndefOrPoison(y) && y.Op() != llvm.OtherConst {
		return seen
	}
	a, yIsInt := y.Int64()
	b, zIsInt := z.Int64()
	if !yIsInt || !zIsInt {
		return order.Any
	}
	// Both outcomes change only at y, at z and where the sign does, so the
	// numbers on either side of those places show every pair of outcomes.
	var possible order.Outcomes
	spare := 64 - y.Type().Bits()
	for _, border := range [...]int64{a, b, 0, -1 << 63 >> spare} {
		for offset := int64(-1); offset <= 1; offset++ {
			if x := (border + offset) << spare >> spare; order.OfInts(x, b)&seen != 0 {
				possible |= order.OfInts(x, a)
			}
		}
	}
	return possible
}

// maxEvaluationDepth bounds the expressions that are evaluated along an edge.
const maxEvaluationDepth = 4

// constantAt returns the integer constant that v, an operand of p's terminator,
// is sure to be for control that comes through p, or nil.
func (t *threader) constantAt(v *llvm.Value, p point) *llvm.Value {
	v = t.evaluate(v, p, maxEvaluationDepth)
	if v != nil && v.Op() == llvm.ConstInt {
		return v
	}
	return nil
}

// evaluate returns a constant for v, or a value that equals it and is defined
// before p. It returns nil if there is none.
func (t *threader) evaluate(v *llvm.Value, p point, depth int) *llvm.Value {
	switch {
	case v.Op().IsConst():
		return v
	case p.pred == nil || v.Block() != p.block:
		return t.refine(v, p)
	case v.Op() == llvm.Phi:
		return t.refine(v.IncomingFor(p.pred), p)
	case depth == 0 || v.Type().Kind() != llvm.IntKind:
		return nil
	case v.Op().IsCast():
		if x := t.evaluate(v.Operand(0), p, depth-1); x != nil {
			return fold.Operation(v.Func(), v, x, nil)
		}
	case v.Op() == llvm.Select:
		if cond := t.evaluate(v.Operand(0), p, depth-1); cond != nil && cond.IsInt(1) {
			return t.evaluate(v.Operand(1), p, depth-1)
		} else if cond != nil && cond.IsInt(0) {
			return t.evaluate(v.Operand(2), p, depth-1)
		}
	case v.Op().IsBinary(), v.Op() == llvm.ICmp:
		return t.combine(v, t.evaluate(v.Operand(0), p, depth-1), t.evaluate(v.Operand(1), p, depth-1), p)
	}
	return nil
}

// combine returns the constant that a binary operator or comparison gives at p
// for operands that are nil if unknown.
func (t *threader) combine(v, x, y *llvm.Value, p point) *llvm.Value {
	switch {
	case x != nil && fold.Absorbs(v.Op(), x):
		return x
	case y != nil && fold.Absorbs(v.Op(), y):
		return y
	case x == nil || y == nil:
		return nil
	case v.Op() != llvm.ICmp:
		return fold.Operation(v.Func(), v, x, y)
	}
	if simpler := fold.SimplifyCompare(v.Predicate(), x, y); simpler != nil {
		if simpler.Op().IsConst() {
			return simpler
		}
		return t.refine(simpler, p)
	}
	if known, truth := t.implied(v.Predicate(), x, y, p); known {
		return t.F.Bool(truth)
	}
	return nil
}

// refine returns the constant that a condition is known to be at p, or else v itself.
func (t *threader) refine(v *llvm.Value, p point) *llvm.Value {
	if v.Op().IsConst() || v.Type() != llvm.IntType(1) {
		return v
	}
	known, truth := t.tested(v, p)
	if !known && v.Op() == llvm.ICmp {
		known, truth = t.implied(v.Predicate(), v.Operand(0), v.Operand(1), p)
	}
	if known {
		return t.F.Bool(truth)
	}
	return v
}
