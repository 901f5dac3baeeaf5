package scalar

import (
	"cmp"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/addr"
)

// address gives a constant step from an address one form, a number of bytes from
// the furthest base, so that equal addresses are found.
func (k *combiner) address(gep *llvm.Value) *llvm.Value {
	offset, ok := addr.ConstantOffset(k.layout, gep)
	if !ok || k.Module.TypedPointers() {
		return nil
	}
	base, flags := gep.Operand(0), gep.Flags()
	if base.Op() == llvm.GetElementPtr {
		if more, ok := addr.ConstantOffset(k.layout, base); ok {
			// Both ends were in bounds, so one step between them is. No other flag is sure to hold.
			flags &= base.Flags() & llvm.InBounds
			base, offset = base.Operand(0), offset+more
		}
	}
	bytes := llvm.IntType(8)
	index := k.F.Int(llvm.IntType(min(k.layout.IndexBits(gep.Type()), 64)), uint64(offset))
	switch {
	case offset == 0:
		return base
	case gep.ElemType() == bytes && gep.Operand(0) == base && gep.Operand(1) == index:
		return nil
	}
	return k.made(llvm.Before(gep).GEP(bytes, base, index).AddFlags(flags & llvm.InBounds))
}

// holdsAddress reports whether an integer type has just the bits of a pointer type.
func (k *combiner) holdsAddress(integer, pointer *llvm.Type) bool {
	if pointer.Kind() != llvm.PointerKind || !k.layout.IsIntegral(pointer) {
		return false
	}
	width := integer.Bits()
	return width <= 64 && uint64(width) == k.layout.Bits(pointer) && width == k.layout.IndexBits(pointer)
}

// distance folds the difference of two addresses that have one base.
func (k *combiner) distance(sub *llvm.Value) *llvm.Value {
	x, y := sub.Operand(0), sub.Operand(1)
	if x.Op() != llvm.PtrToInt || y.Op() != llvm.PtrToInt || !k.holdsAddress(sub.Type(), x.Operand(0).Type()) {
		return nil
	}
	baseX, offsetX := addr.BaseAndOffset(k.layout, x.Operand(0))
	baseY, offsetY := addr.BaseAndOffset(k.layout, y.Operand(0))
	if baseX == baseY {
		return k.F.Int(sub.Type(), uint64(offsetX-offsetY))
	}
	// (p + n) - p, as a container finds its size.
	gep := x.Operand(0)
	isOneStep := gep.Op() == llvm.GetElementPtr && gep.Operand(0) == y.Operand(0) && gep.NumOperands() == 2
	if isOneStep && gep.Operand(1).Type() == sub.Type() && gep.ElemType().Sized() {
		size := k.F.Int(sub.Type(), k.layout.Size(gep.ElemType()))
		return k.made(llvm.Before(sub).Binary(llvm.Mul, gep.Operand(1), size))
	}
	return nil
}

// equalAddresses folds a test of equality of two addresses, or of their bits.
func (k *combiner) equalAddresses(v, x, y *llvm.Value) *llvm.Value {
	if x.Op() == llvm.PtrToInt && k.holdsAddress(x.Type(), x.Operand(0).Type()) {
		switch pointer := x.Operand(0); {
		case y.Op() == llvm.PtrToInt && y.Operand(0).Type() == pointer.Type():
			return k.made(llvm.Before(v).ICmp(v.Predicate(), pointer, y.Operand(0)))
		case y.IsInt(0) && pointer.Type().AddrSpace() == 0:
			return k.made(llvm.Before(v).ICmp(v.Predicate(), pointer, k.F.Zero(pointer.Type())))
		}
	}
	if x.Type().Kind() != llvm.PointerKind || k.layout.IndexBits(x.Type()) < 32 {
		return nil
	}
	if count := cmp.Or(k.elementsBetween(x, y), k.elementsBetween(y, x)); count != nil {
		return k.made(llvm.Before(v).ICmp(v.Predicate(), count, k.F.Zero(count.Type())))
	}
	baseX, offsetX := addr.BaseAndOffset(k.layout, x)
	baseY, offsetY := addr.BaseAndOffset(k.layout, y)
	if distance := offsetX - offsetY; baseX == baseY && distance == int64(int32(distance)) {
		areEqual, asksEqual := distance == 0, v.Predicate() == llvm.EQ
		return k.F.Bool(areEqual == asksEqual)
	}
	return nil
}

// elementsBetween returns n if end is n elements after start, and so equals it only if n is zero.
// Within bounds, the product of n and the size of an element does not wrap.
func (k *combiner) elementsBetween(start, end *llvm.Value) *llvm.Value {
	isOneStep := end.Op() == llvm.GetElementPtr && end.NumOperands() == 2 && end.Operand(0) == start
	if !isOneStep || end.Flags()&llvm.InBounds == 0 || !k.holdsAddress(end.Operand(1).Type(), start.Type()) {
		return nil
	}
	if !end.ElemType().Sized() || k.layout.Size(end.ElemType()) == 0 {
		return nil
	}
	return end.Operand(1)
}
