package fold

import (
	"cmp"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/addr"
	"github.com/idom-go/idom/ssa/llvm/internal/order"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
)

// The linker knows the address of a global and of each part of it. So that stays a constant,
// which takes no register, and which assembly may demand with the constraint "i".

// maxNesting bounds a constant expression, which is written out whole at each use.
const maxNesting = 32

// isDeep reports whether a constant is the end of a long chain of expressions.
func isDeep(c *llvm.Value) bool {
	for range maxNesting {
		if c = c.Expr(); c == nil {
			return false
		}
		c = c.Operand(0)
	}
	return true
}

// constantAddress returns the constant for a getelementptr of constants, or nil.
func constantAddress(gep *llvm.Value) *llvm.Value {
	base := gep.Operand(0)
	if base.Op() != llvm.Global && base.Op() != llvm.OtherConst {
		return nil
	}
	f := gep.Func()
	m, layout := f.Module(), f.Module().Layout()
	step, isConstant := addr.ConstantOffset(layout, gep)
	if !isConstant || base.CanTrap() || isDeep(base) {
		return nil
	}
	flags := gep.Flags() & llvm.InBounds
	if m.TypedPointers() {
		var indices []*llvm.Value
		for i := 1; i < gep.NumOperands(); i++ {
			indices = append(indices, gep.Operand(i))
		}
		return f.Const(m.ConstGEP(flags, gep.ElemType(), base, indices...))
	}
	// One number of bytes from the global, so that equal addresses are one value.
	if inner := base.Expr(); inner != nil && inner.Op() == llvm.GetElementPtr {
		if more, ok := addr.ConstantOffset(layout, inner); ok {
			base, step = inner.Operand(0), step+more
			flags &= inner.Flags()
		}
	}
	if step == 0 {
		return f.Const(base)
	}
	index := llvm.IntType(min(layout.IndexBits(gep.Type()), 64)).Int(step)
	return f.Const(m.ConstGEP(flags, llvm.IntType(8), base, index))
}

// orForAssembly returns simpler unless that is nil. Otherwise it returns the constant expression for a cast or a
// sum of constants, if that is an operand of assembly. Elsewhere the instruction is better, since the rules of
// instcombine can see into it.
func orForAssembly(simpler, v *llvm.Value) *llvm.Value {
	const maxSteps = 4
	if simpler != nil {
		return simpler
	}
	switch v.Operand(0).Op() {
	case llvm.Load, llvm.Param, llvm.Phi, llvm.Alloca, llvm.Call: // as most are, which spares the search
		return nil
	}
	if !isLinkTimeConstant(v, maxSteps) {
		return nil
	}
	for user := range v.Uses() {
		if user.Op().IsCall() && user.Callee().Op() == llvm.InlineAsm {
			return v.Func().Const(asExpression(v))
		}
	}
	return nil
}

func isLinkTimeConstant(v *llvm.Value, steps int) bool {
	switch op := v.Op(); {
	case op.IsConst():
		return true
	case steps == 0:
		return false
	case op == llvm.PtrToInt, op == llvm.IntToPtr, op == llvm.BitCast, op == llvm.AddrSpaceCast, op == llvm.Trunc:
		return isLinkTimeConstant(v.Operand(0), steps-1)
	case op == llvm.Add, op == llvm.Sub:
		return isLinkTimeConstant(v.Operand(1), steps-1) && isLinkTimeConstant(v.Operand(0), steps-1)
	case op == llvm.GetElementPtr && isLinkTimeConstant(v.Operand(0), steps-1):
		_, isConstant := addr.ConstantOffset(v.Func().Module().Layout(), v)
		return isConstant
	}
	return false
}

func asExpression(v *llvm.Value) *llvm.Value {
	if v.Op().IsConst() {
		return v
	}
	var operands []*llvm.Value
	for _, operand := range v.Operands() {
		operands = append(operands, asExpression(operand))
	}
	switch m := v.Func().Module(); {
	case v.Op() == llvm.GetElementPtr:
		return m.ConstGEP(0, v.ElemType(), operands[0], operands[1:]...)
	case v.Op().IsCast():
		return m.ConstCast(v.Op(), operands[0], v.Type())
	default:
		return m.ConstBinary(v.Op(), operands[0], operands[1])
	}
}

// numberOfAddress returns the bits of an address that is a number plus constant steps, or nil.
// Such are a device's registers, and offsetof as C once wrote it.
func numberOfAddress(f *llvm.Func, address *llvm.Value) *llvm.Value {
	layout, t := f.Module().Layout(), address.Type()
	if t.Kind() != llvm.PointerKind || t.AddrSpace() != 0 {
		return nil
	}
	base, offset := addr.BaseAndOffset(layout, address)
	if base.Op() == llvm.OtherConst {
		base = cmp.Or(base.Expr(), base)
	}
	start, isNumber := uint64(0), base.Op() == llvm.Null
	if base.Op() == llvm.IntToPtr {
		start, isNumber = base.Operand(0).Uint64()
	}
	if !isNumber || layout.Bits(t) > 64 || layout.Bits(t) != uint64(layout.IndexBits(t)) {
		return nil
	}
	return f.Int(llvm.IntType(layout.IndexBits(t)), start+uint64(offset))
}

// outcomesOfAddresses returns the ways in which two addresses can compare.
func outcomesOfAddresses(f *llvm.Func, x, y *llvm.Value) order.Outcomes {
	if offsetX, offsetY, ok := offsetsInGlobal(x, y); ok {
		return [...]order.Outcomes{order.Of(llvm.ULT), order.Equal, order.Of(llvm.UGT)}[1+cmp.Compare(offsetX, offsetY)]
	}
	if second := numberOfAddress(f, y); second != nil {
		if first := numberOfAddress(f, x); first != nil {
			a, _ := first.Int64()
			b, _ := second.Int64()
			return order.OfInts(a, b)
		}
	} else if second := ownerOf(f, y); second != nil {
		if first := ownerOf(f, x); first != nil && first != second {
			return order.Of(llvm.NE)
		}
	}
	return order.Any
}

// ownerOf returns the symbol that a constant address is inside, if no other can share its place.
// A declaration may be another name for anything, and the end of one variable the start of the next.
func ownerOf(f *llvm.Func, address *llvm.Value) *llvm.Symbol {
	if !address.Op().IsConst() {
		return nil
	}
	base, offset := addr.BaseAndOffset(f.Module().Layout(), address)
	s := base.Symbol()
	if s == nil || s.Kind() > llvm.GlobalVar || s.IsDeclaration() || effects.IsInterposable(s) {
		return nil
	}
	size := uint64(1) // of a function, only the start has a meaning
	if s.Kind() == llvm.GlobalVar {
		size, _ = ConstantSize(f, base)
	}
	mayMerge := s.Properties().UnnamedAddr == "unnamed_addr" || s.Linkage() == llvm.LinkageAvailableExternally
	if mayMerge || offset < 0 || uint64(offset) >= size {
		return nil
	}
	return s
}

// offsetsInGlobal returns the offsets of two constant addresses, if they lie in one global.
func offsetsInGlobal(x, y *llvm.Value) (offsetX, offsetY int64, ok bool) {
	isAddress := func(c *llvm.Value) bool {
		return (c.Op() == llvm.Global || c.Op() == llvm.OtherConst) && c.Type().Kind() == llvm.PointerKind
	}
	if !isAddress(x) || !isAddress(y) || x.Func() == nil {
		return 0, 0, false
	}
	layout := x.Func().Module().Layout()
	baseX, offsetX := addr.BaseAndOffset(layout, x)
	baseY, offsetY := addr.BaseAndOffset(layout, y)
	inOneGlobal := baseX.Symbol() != nil && baseX.Symbol() == baseY.Symbol()
	if !inOneGlobal || baseX.ElemType() == nil || !baseX.ElemType().Sized() {
		return 0, 0, false
	}
	// No variable wraps round the address space, so within one the offsets are ordered as the addresses are.
	size := int64(layout.Size(baseX.ElemType()))
	return offsetX, offsetY, min(offsetX, offsetY) >= 0 && max(offsetX, offsetY) <= size
}

// distanceInGlobal folds the difference of the bits of two such addresses.
func distanceInGlobal(sub *llvm.Value) *llvm.Value {
	x, y := addressBehind(sub.Operand(0)), addressBehind(sub.Operand(1))
	if x == nil || y == nil || sub.Type().Bits() > 64 || !sub.Func().Module().Layout().IsIntegral(x.Type()) {
		return nil
	}
	if offsetX, offsetY, ok := offsetsInGlobal(sub.Func().Const(x), y); ok {
		return sub.Func().Int(sub.Type(), uint64(offsetX-offsetY))
	}
	return nil
}

// addressBehind returns the constant of which v is the ptrtoint, or nil.
func addressBehind(v *llvm.Value) *llvm.Value {
	if v.Op() == llvm.OtherConst {
		v = v.Expr()
	}
	if v == nil || v.Op() != llvm.PtrToInt || !v.Operand(0).Op().IsConst() {
		return nil
	}
	return v.Operand(0)
}
