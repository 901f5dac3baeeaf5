package llvm

import (
	"math"
	"math/big"

	"github.com/idom-go/idom/ssa/llvm/internal/fp"
	"github.com/idom-go/idom/ssa/llvm/internal/lex"
)

// Float returns the constant of floating-point type t that is nearest to x.
// Of a NaN, only float, double and ppc_fp128 keep the payload.
func (t *Type) Float(x float64) *Value {
	requiref(t.kind == FloatKind, "Float: %s is not a floating-point type", t)
	return scalarConstants.constant(OtherConst, t, 0, fp.Named(t.text).Nearest(x))
}

// FloatFromBits returns the constant of floating-point type t that has the given bits.
// Of the two doubles in a ppc_fp128, the larger has the low 64 bits.
func (t *Type) FloatFromBits(bits *big.Int) *Value {
	requiref(t.kind == FloatKind, "FloatFromBits: %s is not a floating-point type", t)
	return scalarConstants.constant(OtherConst, t, 0, fp.Named(t.text).Literal(wrap(bits, int(t.size))))
}

func (v *Value) isFloatLiteral() bool {
	return v.op == OtherConst && v.typ.kind == FloatKind && lex.ByteClass[v.text[0]] != lex.Letter
}

// Float64 returns the value of a constant float or double. For any other value,
// ok is false; see [Value.FloatBits].
func (v *Value) Float64() (x float64, ok bool) {
	if v.typ != floatType && v.typ != doubleType || !v.isFloatLiteral() && v.op != Zero {
		return 0, false
	}
	if v.op == Zero {
		return 0, true
	}
	bits, ok := fp.AsDouble(v.text)
	return math.Float64frombits(bits), ok
}

// FloatBits returns the bits of a floating-point constant of any type, and nil for any other value.
func (v *Value) FloatBits() *big.Int {
	if v.typ.kind == FloatKind && v.op == Zero {
		return new(big.Int)
	}
	if !v.isFloatLiteral() {
		return nil
	}
	return fp.Named(v.typ.text).Bits(v.text)
}

func (v *Value) fitsItsType() bool { return fp.Named(v.typ.text).Fits(v.text) }
