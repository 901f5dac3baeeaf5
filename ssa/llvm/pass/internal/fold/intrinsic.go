package fold

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
)

// Intrinsic returns the constant that a call of an intrinsic gives, or nil. arg
// returns its arguments. The result is in no function.
func Intrinsic(call *llvm.Value, arg func(i int) *llvm.Value) *llvm.Value {
	name := call.Intrinsic()
	if name == "" || call.NumArgs() == 0 || arg(0) == nil || !arg(0).Op().IsConst() || call.HasBundles() {
		return nil
	}
	if name == intrinsic.IsConstant && isManifest(arg(0)) {
		return call.Type().Int(1)
	}
	if x, ok := ordinary(arg(0)); ok && call.NumArgs() == 1 {
		if f := floatIntrinsics[name]; f != nil {
			return floatResult(call.Type(), f(x))
		}
	}
	x, ok := arg(0).Uint64()
	if !ok {
		return nil
	}
	t, width := call.Type(), arg(0).Type().Bits()
	signed, _ := arg(0).Int64()
	switch {
	case t.Kind() != llvm.IntKind && t.Kind() != llvm.StructKind:
	case name == intrinsic.Ctpop:
		return t.Int(int64(bits.OnesCount64(x)))
	case name == intrinsic.Ctlz:
		return t.Int(int64(width - bits.Len64(x)))
	case name == intrinsic.Cttz:
		return t.Int(int64(min(width, bits.TrailingZeros64(x))))
	case name == intrinsic.Bswap:
		return t.Int(int64(bits.ReverseBytes64(x) >> (64 - width)))
	case name == intrinsic.BitReverse:
		return t.Int(int64(bits.Reverse64(x) >> (64 - width)))
	case name == intrinsic.Fshl, name == intrinsic.Fshr:
		return funnelShift(name == intrinsic.Fshl, t, x, arg(1), arg(2))
	case name == intrinsic.Abs:
		return t.Int(max(signed, -signed))
	case call.NumArgs() == 2 && arg(1) != nil && arg(1).Op() == llvm.ConstInt:
		return binaryIntrinsic(intrinsic.ArithmeticOf(name), t, arg(0), arg(1))
	}
	return nil
}

// funnelShift shifts high and low as one number, and returns the half towards which they move.
func funnelShift(left bool, t *llvm.Type, high uint64, lowArg, amountArg *llvm.Value) *llvm.Value {
	if lowArg == nil || amountArg == nil {
		return nil
	}
	low, isLowKnown := lowArg.Uint64()
	amount, isAmountKnown := amountArg.Uint64()
	if !isLowKnown || !isAmountKnown {
		return nil
	}
	width := uint64(t.Bits())
	if amount %= width; !left {
		amount = width - amount
	}
	return t.Int(int64(high<<amount | low>>(width-amount)))
}

// isManifest reports whether the bits of a constant are known before linking.
func isManifest(c *llvm.Value) bool {
	const maxElements = 1 << 16 // a splat may stand for billions, and to say no is always allowed
	switch expr := c.Expr(); {
	case c.Op() == llvm.Global:
		return false
	case c.Op() != llvm.OtherConst || c.FloatBits() != nil:
		return true
	case expr != nil:
		for _, operand := range expr.Operands() {
			if !isManifest(operand) {
				return false
			}
		}
		return true
	case c.Elem(0) == nil || c.Type().Len() > maxElements:
		return false
	}
	for i := range int(c.Type().Len()) {
		if !isManifest(c.Elem(i)) {
			return false
		}
	}
	return true
}

var floatIntrinsics = map[string]func(float64) float64{
	intrinsic.Fabs:  math.Abs,
	intrinsic.Floor: math.Floor,
	intrinsic.Ceil:  math.Ceil,
	intrinsic.Trunc: math.Trunc,
	intrinsic.Sqrt:  math.Sqrt,
}

// binaryIntrinsic computes in unbounded integers.
func binaryIntrinsic(arithmetic intrinsic.Arithmetic, t *llvm.Type, x, y *llvm.Value) *llvm.Value {
	a, b := x.BigInt(), y.BigInt()
	least, beyond := new(big.Int), new(big.Int).Lsh(big.NewInt(1), uint(x.Type().Bits()))
	if arithmetic.Signed {
		a, b = signedValue(x), signedValue(y)
		least.Neg(beyond.Rsh(beyond, 1))
	}
	switch order := a.Cmp(b); arithmetic.Op {
	case intrinsic.Compare:
		return t.Int(int64(order))
	case intrinsic.Min, intrinsic.Max:
		if arithmetic.Op == intrinsic.Min && order < 0 || arithmetic.Op == intrinsic.Max && order >= 0 {
			return x
		}
		return y
	case intrinsic.Add:
		a.Add(a, b)
	case intrinsic.Sub:
		a.Sub(a, b)
	case intrinsic.Mul:
		a.Mul(a, b)
	default:
		return nil
	}
	overflows := a.Cmp(least) < 0 || a.Cmp(beyond) >= 0
	switch {
	case arithmetic.Checked && overflows:
		return t.Aggregate(x.Type().BigInt(a), llvm.IntType(1).Int(1))
	case arithmetic.Checked:
		return t.Aggregate(x.Type().BigInt(a), llvm.IntType(1).Int(0))
	case !overflows:
		return t.BigInt(a)
	case a.Sign() < 0:
		return t.BigInt(least)
	}
	return t.BigInt(beyond.Sub(beyond, big.NewInt(1)))
}
