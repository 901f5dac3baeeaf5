package fold

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/order"
)

// Folding ignores nsw, nuw, exact and their kin. Where one is broken the result
// is poison, for which any value may stand, the wrapped one included. Division
// by zero, signed division that overflows and over-wide shifts are not folded.

// maxFoldedBits keeps a result within the 100,000 digits that the parser reads.
const maxFoldedBits = 330_000

// Operation returns the constant of f that v gives for the operands x and y, or nil
// if that is not known. A cast has no y. v may be of another function, and is only read.
func Operation(f *llvm.Func, v, x, y *llvm.Value) *llvm.Value {
	if !x.Op().IsConst() || v.Type().Kind() == llvm.VectorKind {
		return nil
	}
	return scalarOperation(f, v, x, y)
}

// scalarOperation is Operation for constants, which may also be lanes of the operands of v.
func scalarOperation(f *llvm.Func, v, x, y *llvm.Value) *llvm.Value {
	switch op, t := v.Op(), v.Type().Scalar(); {
	case t.Bits() > maxFoldedBits:
	case op == llvm.ICmp:
		return Compare(f, v.Predicate(), x, y)
	case x.Type().Kind() == llvm.FloatKind || t.Kind() == llvm.FloatKind:
		return adopt(f, floatOperation(v, x, y))
	case op.IsCast():
		return Cast(f, op, x, t)
	case op.IsBinary() && x.Op() == llvm.ConstInt && y.Op() == llvm.ConstInt:
		return Integers(f, op, x, y)
	}
	return nil
}

// adopt returns f's own copy of c, unless that is nil.
func adopt(f *llvm.Func, c *llvm.Value) *llvm.Value {
	if c == nil {
		return nil
	}
	return f.Const(c)
}

// Integers returns what a binary operator gives for two integer constants, or nil.
func Integers(f *llvm.Func, op llvm.Op, x, y *llvm.Value) *llvm.Value {
	switch width := x.Type().Bits(); {
	case width <= 64:
		return foldNarrow(f, op, x, y)
	case width <= maxFoldedBits:
		return foldWide(f, op, x, y)
	}
	return nil
}

func foldNarrow(f *llvm.Func, op llvm.Op, x, y *llvm.Value) *llvm.Value {
	a, _ := x.Uint64()
	b, _ := y.Uint64()
	signedA, _ := x.Int64()
	signedB, _ := y.Int64()
	width := uint64(x.Type().Bits())
	switch op {
	case llvm.UDiv, llvm.URem, llvm.SDiv, llvm.SRem:
		if b == 0 || (op == llvm.SDiv || op == llvm.SRem) && signedB == -1 && a == 1<<(width-1) {
			return nil
		}
	case llvm.Shl, llvm.LShr, llvm.AShr:
		if b >= width {
			return nil
		}
	}
	var r uint64
	switch op {
	case llvm.Add:
		r = a + b
	case llvm.Sub:
		r = a - b
	case llvm.Mul:
		r = a * b
	case llvm.UDiv:
		r = a / b
	case llvm.URem:
		r = a % b
	case llvm.SDiv:
		r = uint64(signedA / signedB)
	case llvm.SRem:
		r = uint64(signedA % signedB)
	case llvm.Shl:
		r = a << b
	case llvm.LShr:
		r = a >> b
	case llvm.AShr:
		r = uint64(signedA >> b)
	case llvm.And:
		r = a & b
	case llvm.Or:
		r = a | b
	case llvm.Xor:
		r = a ^ b
	default:
		return nil
	}
	return f.Int(x.Type(), r)
}

// Cast returns the constant that x converts to, or nil. It knows integers and null.
func Cast(f *llvm.Func, op llvm.Op, x *llvm.Value, to *llvm.Type) *llvm.Value {
	switch {
	case op == llvm.PtrToInt && x.Op() == llvm.Null && x.Type().AddrSpace() == 0,
		op == llvm.IntToPtr && x.IsInt(0) && to.AddrSpace() == 0:
		return f.Zero(to)
	case x.Op() != llvm.ConstInt || to.Kind() != llvm.IntKind || to.Bits() > maxFoldedBits:
		return nil
	}
	narrow := x.Type().Bits() <= 64 && to.Bits() <= 64
	switch {
	case op == llvm.SExt && narrow:
		signed, _ := x.Int64()
		return f.Int(to, uint64(signed))
	case op == llvm.SExt:
		return f.BigInt(to, signedValue(x))
	case narrow: // trunc, zext, or a bitcast to the same type
		bits, _ := x.Uint64()
		return f.Int(to, bits)
	}
	return f.BigInt(to, x.BigInt())
}

// Compare returns the result of comparing two constants, or nil if that is not known.
func Compare(f *llvm.Func, pred llvm.Predicate, x, y *llvm.Value) *llvm.Value {
	var result order.Outcomes
	switch {
	case x.Op() == llvm.Null && y.Op() == llvm.Null:
		result = order.Equal
	case x.Op() != llvm.ConstInt || y.Op() != llvm.ConstInt:
		return nil
	case x.Type().Bits() > 64:
		result = order.OfSigns(signedValue(x).Cmp(signedValue(y)), x.BigInt().Cmp(y.BigInt()))
	default:
		a, _ := x.Int64()
		b, _ := y.Int64()
		result = order.OfInts(a, b)
	}
	return f.Bool(order.Of(pred)&result != 0)
}

// Absorbs reports whether op gives c whatever its other operand is.
func Absorbs(op llvm.Op, c *llvm.Value) bool {
	return (op == llvm.And || op == llvm.Mul) && c.IsInt(0) || op == llvm.Or && c.IsInt(-1)
}

// Condition returns what b's branch or switch tests, or nil if b ends otherwise.
func Condition(b *llvm.Block) *llvm.Value {
	if t := b.Terminator(); t.Op() == llvm.Switch || t.Op() == llvm.Br && t.NumOperands() == 1 {
		return t.Operand(0)
	}
	return nil
}
