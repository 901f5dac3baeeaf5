package linear

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/addr"
)

// A Reader takes instructions apart into sums. A sum equals its value unless that is poison.
//
// An extension goes through only the arithmetic whose flags say that it does not wrap:
// sext(a + b) is sext(a) + sext(b) if the sum is nsw.
type Reader struct {
	Func *llvm.Func
	// Exact demands those flags at the sum's own width too, and inbounds of addresses. The sum then holds without wrapping.
	Exact bool
	// Careless takes every flag for granted, for a caller to whom a wrong sum means only caution.
	Careless bool
	// Read, if not nil, hears of each instruction that the answer depends on.
	Read func(*llvm.Value)

	steps int
}

// maxSteps is the most instructions that are taken apart for one sum.
const maxSteps = 24

// WidthOf returns the width of the sums for a type, or 0 if it has none.
func WidthOf(layout *llvm.DataLayout, t *llvm.Type) int {
	switch {
	case t.Kind() == llvm.IntKind && t.Bits() <= 64:
		return t.Bits()
	case t.Kind() == llvm.PointerKind && layout.IndexBits(t) <= 64:
		return layout.IndexBits(t)
	}
	return 0
}

// Sum returns v at some width, which for an address is its own. how is Signed or Unsigned, and says how a narrower v is extended.
func (r Reader) Sum(v *llvm.Value, width int, how Kind) Sum {
	if v.Type().Kind() == llvm.PointerKind {
		return r.address(v, width)
	}
	return r.integer(v, width, how)
}

func (r *Reader) enter(v *llvm.Value) bool {
	if !v.Op().IsInstr() || r.steps == maxSteps {
		return false
	}
	if r.steps++; r.Read != nil {
		r.Read(v)
	}
	return v.Flags()&llvm.UnknownFlag == 0
}

func (r *Reader) integer(v *llvm.Value, width int, how Kind) Sum {
	own := v.Type().Bits()
	if n, ok := v.Int64(); ok {
		if how == Unsigned {
			n = int64(uint64(n) << (64 - own) >> (64 - own))
		}
		return Number(width, n)
	}
	if r.enter(v) {
		if sum, ok := r.operation(v, width, how); ok {
			return sum
		}
	}
	if own >= width {
		how = Plain
	}
	return Leaf(width, how, v)
}

func (r *Reader) operation(v *llvm.Value, width int, how Kind) (sum Sum, ok bool) {
	needed := llvm.NSW
	if how == Unsigned {
		needed = llvm.NUW
	}
	mayWrap := r.Careless || v.Type().Bits() >= width && !r.Exact
	isLinear := mayWrap || v.Flags()&needed != 0
	operand := func(i int) Sum { return r.integer(v.Operand(i), width, how) }
	switch op := v.Op(); {
	case op == llvm.ZExt && (v.Flags()&llvm.NNeg != 0 || r.Careless) && !r.Exact:
		return r.integer(v.Operand(0), width, Signed), true
	case op == llvm.ZExt:
		return r.integer(v.Operand(0), width, Unsigned), true
	case op == llvm.SExt && (mayWrap || how == Signed):
		return r.integer(v.Operand(0), width, Signed), true
	case op == llvm.Or && (v.Flags()&llvm.Disjoint != 0 || r.Careless), op == llvm.Add && isLinear:
		return operand(0).Plus(operand(1)), true
	case !isLinear:
	case op == llvm.Trunc && v.Operand(0).Type().Bits() <= 64:
		return operand(0), true
	case op == llvm.Sub:
		return operand(0).Minus(operand(1)), true
	case op == llvm.Mul:
		return operand(0).Times(operand(1)), true
	case op == llvm.Shl:
		if by, ok := v.Operand(1).Uint64(); ok && by < uint64(v.Type().Bits()) {
			return operand(0).Scaled(1 << by), true
		}
	}
	return sum, false
}

func (r *Reader) address(v *llvm.Value, width int) Sum {
	layout := r.Func.Module().Layout()
	if v.Op() == llvm.OtherConst {
		base, offset := addr.BaseAndOffset(layout, v)
		return Sum{Width: width, Base: r.Func.Const(base)}.Offset(offset)
	}
	switch op := v.Op(); {
	case !r.enter(v):
	case op == llvm.BitCast && v.Operand(0).Type().Kind() == llvm.PointerKind:
		return r.address(v.Operand(0), width)
	case op == llvm.GetElementPtr && r.canStep(v):
		sum := r.address(v.Operand(0), width)
		for index := range addr.Indices(layout, v) {
			if index.IsField() {
				sum = sum.Offset(int64(index.Bytes))
			} else {
				sum = sum.Plus(r.integer(index.Value, width, Signed).Scaled(int64(index.Bytes)))
			}
		}
		return sum
	}
	return Sum{Width: width, Base: v}
}

func (r *Reader) canStep(gep *llvm.Value) bool {
	const maxIndices = 8
	if !gep.ElemType().Sized() || gep.NumOperands() > 1+maxIndices || r.Exact && gep.Flags()&llvm.InBounds == 0 {
		return false
	}
	for index := range addr.Indices(r.Func.Module().Layout(), gep) {
		isOdd := index.IsField() && index.Value.Op() != llvm.ConstInt || index.In != nil && index.In.Kind() == llvm.VectorKind
		if isOdd || index.Value.Type().Bits() > 64 {
			return false
		}
	}
	return true
}
