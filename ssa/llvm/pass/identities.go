package pass

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
)

// simplify returns a value that exists already and can stand for v, or nil. The
// value may be better defined than v, never worse.
func (c *context) simplify(v *llvm.Value) *llvm.Value {
	switch op := v.Op(); {
	case op.IsBinary() && v.Type().Kind() == llvm.IntKind:
		return c.simplifyBinary(v, v.Operand(0), v.Operand(1))
	case op.IsCast():
		return c.simplifyCast(v, v.Operand(0))
	case op == llvm.ICmp && v.Type().Kind() == llvm.IntKind:
		return c.simplifyCompare(v.Predicate(), v.Operand(0), v.Operand(1))
	case op == llvm.Select:
		return simplifySelect(v.Operand(0), v.Operand(1), v.Operand(2))
	case op == llvm.GetElementPtr:
		return simplifyAddress(v)
	case op == llvm.ExtractValue:
		return simplifyExtract(v)
	case op == llvm.Freeze && neverPoison(v.Operand(0)):
		return v.Operand(0)
	case op == llvm.Phi:
		return c.soleValue(v)
	}
	return nil
}

func isCommutative(op llvm.Op) bool {
	switch op {
	case llvm.Add, llvm.Mul, llvm.And, llvm.Or, llvm.Xor, llvm.FAdd, llvm.FMul:
		return true
	}
	return false
}

func (c *context) simplifyBinary(v, x, y *llvm.Value) *llvm.Value {
	op := v.Op()
	if x.Op() == llvm.ConstInt && y.Op() == llvm.ConstInt {
		return fold(c.f, v, x, y)
	}
	if isCommutative(op) && x.Op() == llvm.ConstInt {
		x, y = y, x
	}
	switch {
	case absorbs(op, y):
		return y
	case isNeutral(op, y), x == y && (op == llvm.And || op == llvm.Or):
		return x
	case x == y && (op == llvm.Sub || op == llvm.Xor), (op == llvm.URem || op == llvm.SRem) && isInt(y, 1):
		return c.f.Zero(v.Type())
	case op == llvm.Xor && x.Op() == llvm.Xor && x.Operand(1) == y,
		op == llvm.Sub && x.Op() == llvm.Add && x.Operand(1) == y,
		op == llvm.Add && x.Op() == llvm.Sub && x.Operand(1) == y:
		return x.Operand(0)
	}
	return nil
}

// isNeutral reports whether op leaves its first operand as it is when y is the second.
func isNeutral(op llvm.Op, y *llvm.Value) bool {
	switch op {
	case llvm.Add, llvm.Sub, llvm.Or, llvm.Xor, llvm.Shl, llvm.LShr, llvm.AShr:
		return isInt(y, 0)
	case llvm.Mul, llvm.UDiv, llvm.SDiv:
		return isInt(y, 1)
	}
	return op == llvm.And && isInt(y, -1)
}

func (c *context) simplifyCast(v, x *llvm.Value) *llvm.Value {
	switch op := v.Op(); {
	case op == llvm.BitCast && x.Type() == v.Type():
		return x
	case op == llvm.Trunc && (x.Op() == llvm.ZExt || x.Op() == llvm.SExt) && x.Operand(0).Type() == v.Type(),
		op == llvm.BitCast && x.Op() == llvm.BitCast && x.Operand(0).Type() == v.Type() && v.Type().Kind() == llvm.PointerKind:
		return x.Operand(0)
	}
	return fold(c.f, v, x, nil)
}

func (c *context) simplifyCompare(pred llvm.Predicate, x, y *llvm.Value) *llvm.Value {
	if folded := foldCompare(c.f, pred, x, y); folded != nil {
		return folded
	}
	holds := outcomesOf(pred)
	if x.Op().IsConst() {
		x, y, holds = y, x, holds.swapped()
	}
	possible := anyOutcome
	switch {
	case x == y:
		possible = equal
	case y.Op() == llvm.Null && c.isNeverNull(x):
		possible = outcomesOf(llvm.UGT)
	case isInt(y, 0) && x.Op() == llvm.ZExt && x.Operand(0).Type().Bits() == 1 && x.Type().Kind() == llvm.IntKind && holds&(equal|greaterAbove) == greaterAbove:
		return x.Operand(0)
	case isInt(y, 0) && x.Op() == llvm.ZExt:
		possible = equal | greaterAbove
	case isInt(y, 0), y.Op() == llvm.Null:
		possible = outcomesOf(llvm.UGE)
	}
	if known, truth := possible.decide(holds); known {
		return c.f.Bool(truth)
	}
	return nil
}

func (c *context) isNeverNull(v *llvm.Value) bool {
	return isVariable(v) && v.Type().AddrSpace() == 0 && !c.f.Attrs().Has(llvm.NullPointerIsValid)
}

func simplifySelect(cond, x, y *llvm.Value) *llvm.Value {
	switch {
	case x == y, isInt(cond, 1), y.Op() == llvm.Poison, y.Op() == llvm.Undef && neverPoison(x):
		return x
	case isInt(cond, 0), x.Op() == llvm.Poison, x.Op() == llvm.Undef && neverPoison(y):
		return y
	case x.Type() == cond.Type() && isInt(x, 1) && isInt(y, 0):
		return cond
	}
	return nil
}

func simplifyAddress(v *llvm.Value) *llvm.Value {
	for i := 1; i < v.NumOperands(); i++ {
		if !isInt(v.Operand(i), 0) {
			return nil
		}
	}
	if base := v.Operand(0); base.Type() == v.Type() {
		return base
	}
	return nil
}

// simplifyExtract looks for the field in the last few insertvalues that built the aggregate.
func simplifyExtract(v *llvm.Value) *llvm.Value {
	const maxSteps = 8
	aggregate := v.Operand(0)
	for range maxSteps {
		if aggregate.Op() != llvm.InsertValue {
			break
		}
		wanted, set := v.Indices(), aggregate.Indices()
		if slices.Equal(wanted, set) {
			return aggregate.Operand(1)
		}
		if shared := min(len(wanted), len(set)); slices.Equal(wanted[:shared], set[:shared]) {
			break
		}
		aggregate = aggregate.Operand(0)
	}
	return nil
}
