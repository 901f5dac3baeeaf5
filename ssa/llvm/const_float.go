package llvm

import (
	"math"
	"math/big"

	"github.com/idom-go/idom/ssa/llvm/internal/fp"
)

func (t *Type) format() fp.Format { return fp.Named(t.text) }

// Float returns the constant of floating-point type t that is nearest to x.
// Of a NaN, only float, double and ppc_fp128 keep the payload.
func (t *Type) Float(x float64) *Value {
	requiref(t.kind == FloatKind, "Float: %s is not a floating-point type", t)
	return t.FloatFromBits(t.format().Nearest(x))
}

// FloatFromBits returns the constant of floating-point type t that has the given bits.
// Of the two doubles in a ppc_fp128, the larger has the low 64 bits.
func (t *Type) FloatFromBits(bits *big.Int) *Value {
	requiref(t.kind == FloatKind, "FloatFromBits: %s is not a floating-point type", t)
	bits = wrap(bits, int(t.size))
	if t.size <= 64 {
		return scalarConstants.constant(OtherConst, t, bits.Uint64(), nil)
	}
	return scalarConstants.compound(OtherConst, t, &constant{kind: wideConstant, number: bits})
}

// isFloatLiteral reports whether v is a floating-point number, and not an expression that yields one.
func (v *Value) isFloatLiteral() bool {
	return v.op == OtherConst && v.typ.kind == FloatKind && (v.inside == nil || v.is(wideConstant))
}

// Float64 returns the value of a constant float or double. For any other value,
// ok is false; see [Value.FloatBits].
func (v *Value) Float64() (x float64, ok bool) {
	switch {
	case !v.isFloatLiteral() && v.op != Zero:
	case v.typ == floatType:
		return math.Float64frombits(fp.Widen(uint32(v.bits))), true
	case v.typ == doubleType:
		return math.Float64frombits(v.bits), true
	}
	return 0, false
}

// FloatBits returns the bits of a floating-point constant of any type, and nil for any other value.
func (v *Value) FloatBits() *big.Int {
	switch {
	case v.typ.kind != FloatKind, !v.isFloatLiteral() && v.op != Zero:
		return nil
	case v.inside == nil:
		return new(big.Int).SetUint64(v.bits)
	}
	return new(big.Int).Set(v.inside.number)
}
