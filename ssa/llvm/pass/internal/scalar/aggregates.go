package scalar

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// extract takes a field from where an aggregate came from, so that the aggregate can go.
func (k *combiner) extract(v *llvm.Value) *llvm.Value {
	aggregate := v.Operand(0)
	switch aggregate.Op() {
	case llvm.Phi:
		return k.extractFromPhi(v, aggregate)
	case llvm.Select:
		path := v.Indices()
		x, y := fold.Extract(aggregate.Operand(1), path), fold.Extract(aggregate.Operand(2), path)
		if x != nil && y != nil {
			return k.made(llvm.Before(v).Select(aggregate.Operand(0), x, y))
		}
	case llvm.Call:
		arithmetic := intrinsic.ArithmeticOf(aggregate.Intrinsic())
		if arithmetic.Checked && v.Indices()[0] == 0 && effects.HasOneUse(aggregate) {
			return k.made(llvm.Before(v).Binary(checkedOps[arithmetic.Op], aggregate.Arg(0), aggregate.Arg(1)))
		}
	}
	return nil
}

// extractFromPhi makes a phi of the fields, if all but one are at hand.
func (k *combiner) extractFromPhi(v, phi *llvm.Value) *llvm.Value {
	k.budget.Spend(phi.NumOperands())
	path, missing := v.Indices(), -1
	fields := make([]*llvm.Value, phi.NumOperands())
	for i, aggregate := range phi.Operands() {
		fields[i] = fold.Extract(aggregate, path)
		if fields[i] != nil {
			continue
		}
		// The rest is extracted on its edge. Going on through another phi could go round a loop for ever.
		_, pred := phi.Incoming(i)
		if missing >= 0 || !work.EndsInJump(pred) || aggregate.Op() == llvm.Phi {
			return nil
		}
		missing = i
	}
	if !effects.PhiCanHold(v.Type()) {
		return nil
	}
	if missing >= 0 {
		aggregate, pred := phi.Incoming(missing)
		fields[missing] = k.made(llvm.AtEnd(pred).ExtractValue(aggregate, path...))
	}
	result := phi.Block().NewPhi(v.Type())
	for i, field := range fields {
		_, pred := phi.Incoming(i)
		result.AddIncoming(field, pred)
	}
	return k.made(result)
}

// rebuilt returns the pair that two insertvalues put together again from its own fields, or nil.
func rebuilt(second *llvm.Value) *llvm.Value {
	first := second.Operand(0)
	if second.Type().Len() != 2 || first.Op() != llvm.InsertValue {
		return nil
	}
	x, y := first.Operand(1), second.Operand(1)
	areOfOnePair := x.Op() == llvm.ExtractValue && y.Op() == llvm.ExtractValue && x.Operand(0) == y.Operand(0)
	if !areOfOnePair || x.Operand(0).Type() != second.Type() {
		return nil
	}
	a, b := first.Indices(), second.Indices()
	if len(a) == 1 && len(b) == 1 && a[0] != b[0] && slices.Equal(a, x.Indices()) && slices.Equal(b, y.Indices()) {
		return x.Operand(0)
	}
	return nil
}

// element returns the lane that an extractelement reads, if it is a constant or has just been inserted.
func element(v *llvm.Value) *llvm.Value {
	const maxSteps = 16
	lane, ok := v.Operand(1).Uint64()
	vector := v.Operand(0)
	for steps := 0; ok && steps < maxSteps && lane < vector.Type().Len(); steps++ {
		if vector.Op().IsConst() {
			if c := vector.Elem(int(lane)); c != nil && !c.CanTrap() {
				return v.Func().Const(c)
			}
		}
		if vector.Op() != llvm.InsertElement {
			break
		}
		var set uint64
		set, ok = vector.Operand(2).Uint64()
		if ok && set == lane {
			return vector.Operand(1)
		}
		vector = vector.Operand(0)
	}
	return nil
}
