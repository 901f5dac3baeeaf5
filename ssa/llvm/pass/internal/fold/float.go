package fold

import (
	"math"

	"github.com/idom-go/idom/ssa/llvm"
)

// Floats and doubles are folded as IEEE 754 has them, rounding to nearest. What
// depends on the target is left alone: the bits of a NaN, and subnormal numbers,
// which a function may be set to flush.

// ordinary returns the value of a float or double constant that is neither NaN nor subnormal.
func ordinary(c *llvm.Value) (x float64, ok bool) {
	x, ok = c.Float64()
	return x, ok && isOrdinary(c.Type(), x)
}

func isOrdinary(t *llvm.Type, x float64) bool {
	smallest := 0x1p-1022
	if t == llvm.FloatType() {
		smallest = 0x1p-126
	}
	return x == 0 || math.Abs(x) >= smallest
}

func floatResult(t *llvm.Type, x float64) *llvm.Value {
	if t != llvm.FloatType() && t != llvm.DoubleType() || !isOrdinary(t, x) {
		return nil
	}
	return t.Float(x)
}

// floatOperation is Operation for what takes or gives floating-point values. The result is in no function.
func floatOperation(v, x, y *llvm.Value) *llvm.Value {
	t := v.Type().Scalar()
	if v.Op().IsCast() {
		return floatCast(v.Op(), x, t)
	}
	a, ok := ordinary(x)
	if v.Op() == llvm.FNeg && ok {
		return floatResult(t, -a)
	}
	if !ok {
		return nil
	}
	b, ok := ordinary(y)
	if !ok {
		return nil
	}
	// A double has more than twice the digits of a float, so rounding twice is harmless.
	switch v.Op() {
	case llvm.FAdd:
		return floatResult(t, a+b)
	case llvm.FSub:
		return floatResult(t, a-b)
	case llvm.FMul:
		return floatResult(t, a*b)
	case llvm.FDiv:
		return floatResult(t, a/b)
	case llvm.FCmp:
		return floatCompare(v.Predicate(), a, b)
	}
	return nil
}

// floatIdentity returns x if an operation with y leaves every number as it is, the sign of a zero included.
// An operation is free to pass on a NaN as it came, and not to flush a subnormal number.
func floatIdentity(op llvm.Op, x, y *llvm.Value) *llvm.Value {
	switch c, ok := y.Float64(); {
	case !ok:
	case c == 1 && (op == llvm.FMul || op == llvm.FDiv),
		c == 0 && op == llvm.FAdd && math.Signbit(c),
		c == 0 && op == llvm.FSub && !math.Signbit(c):
		return x
	}
	return nil
}

func floatCompare(pred llvm.Predicate, a, b float64) *llvm.Value {
	holds := pred == llvm.FloatTrue || pred == llvm.FloatORD
	switch pred {
	case llvm.FloatOEQ, llvm.FloatUEQ:
		holds = a == b
	case llvm.FloatONE, llvm.FloatUNE:
		holds = a != b
	case llvm.FloatOLT, llvm.FloatULT:
		holds = a < b
	case llvm.FloatOLE, llvm.FloatULE:
		holds = a <= b
	case llvm.FloatOGT, llvm.FloatUGT:
		holds = a > b
	case llvm.FloatOGE, llvm.FloatUGE:
		holds = a >= b
	}
	if holds {
		return llvm.IntType(1).Int(1)
	}
	return llvm.IntType(1).Int(0)
}

func floatCast(op llvm.Op, x *llvm.Value, to *llvm.Type) *llvm.Value {
	const exact = 1 << 53 // integers below this are doubles, and so are rounded only once
	a, isFloat := ordinary(x)
	switch {
	case op == llvm.BitCast && x.Op() == llvm.ConstInt && to.Kind() == llvm.FloatKind && to.Bits() <= 64:
		return to.FloatFromBits(x.BigInt())
	case op == llvm.BitCast && to.Kind() == llvm.IntKind && to.Bits() <= 64 && x.FloatBits() != nil:
		return to.BigInt(x.FloatBits())
	case op == llvm.SIToFP:
		if n, ok := x.Int64(); ok && -exact < n && n < exact {
			return floatResult(to, float64(n))
		}
	case op == llvm.UIToFP:
		if n, ok := x.Uint64(); ok && n < exact {
			return floatResult(to, float64(n))
		}
	case !isFloat:
	case op == llvm.FPExt, op == llvm.FPTrunc:
		return floatResult(to, a)
	case (op == llvm.FPToSI || op == llvm.FPToUI) && to.Kind() == llvm.IntKind && math.Abs(a) < exact:
		return to.Int(int64(a)) // what does not fit is poison, for which this may stand
	}
	return nil
}
