package flow

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/facts"
	"github.com/idom-go/idom/ssa/llvm/internal/order"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
)

// maxEvaluationDepth bounds the expressions that are evaluated along an edge.
const maxEvaluationDepth = 4

// constantAt returns the integer constant that v, an operand of p's terminator,
// is sure to be for control that comes through p, or nil.
func (t *threader) constantAt(v *llvm.Value, p facts.Point) *llvm.Value {
	v = t.evaluate(v, p, maxEvaluationDepth)
	if v != nil && v.Op() == llvm.ConstInt {
		return v
	}
	return nil
}

// evaluate returns a constant for v, or a value that equals it and is defined
// before p. It returns nil if there is none.
func (t *threader) evaluate(v *llvm.Value, p facts.Point, depth int) *llvm.Value {
	switch {
	case v.Op().IsConst():
		return v
	case p.Pred == nil || v.Block() != p.Block:
		return t.refine(v, p)
	case v.Op() == llvm.Phi:
		return t.refine(v.IncomingFor(p.Pred), p)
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
func (t *threader) combine(v, x, y *llvm.Value, p facts.Point) *llvm.Value {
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
	if known, truth := t.facts.Outcomes(x, y, p).Decide(order.Of(v.Predicate())); known {
		return t.F.Bool(truth)
	}
	return nil
}

// refine returns the constant that a condition is known to be at p, or else v itself.
func (t *threader) refine(v *llvm.Value, p facts.Point) *llvm.Value {
	if v.Op().IsConst() || v.Type() != llvm.IntType(1) {
		return v
	}
	known, truth := t.facts.Tested(v, p)
	if !known && v.Op() == llvm.ICmp {
		known, truth = t.facts.Outcomes(v.Operand(0), v.Operand(1), p).Decide(order.Of(v.Predicate()))
	}
	if known {
		return t.F.Bool(truth)
	}
	return v
}
