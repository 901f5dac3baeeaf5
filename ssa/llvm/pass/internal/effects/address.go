package effects

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
)

// maxAddressSteps bounds the way from an address to its base, so that the
// accesses along one long chain of addresses stay cheap.
const maxAddressSteps = 16

// ConstantOffset returns how many bytes a getelementptr adds to its base, if that is a constant.
func ConstantOffset(layout *llvm.DataLayout, gep *llvm.Value) (offset int64, ok bool) {
	t := gep.ElemType()
	if gep.Type().Kind() != llvm.PointerKind || gep.Flags()&llvm.UnknownFlag != 0 || !t.Sized() {
		return 0, false
	}
	// Far below any overflow, in the width of an index too.
	limit := int64(1) << min(layout.IndexBits(gep.Type())-2, 30)
	for i := 1; i < gep.NumOperands(); i++ {
		index, isInt := gep.Operand(i).Int64()
		if !isInt || index > limit || index < -limit || t.Kind() == llvm.VectorKind && i > 1 {
			return 0, false
		}
		if i > 1 && t.Kind() == llvm.StructKind {
			offset += int64(min(layout.Offset(t, int(index)), uint64(limit)+1))
			t = t.Elem(int(index))
		} else {
			if i > 1 {
				t = t.Elem(0)
			}
			if index != 0 && layout.Size(t) > uint64(limit) {
				return 0, false
			}
			offset += index * int64(layout.Size(t))
		}
		if offset >= limit || offset <= -limit {
			return 0, false
		}
	}
	return offset, true
}

// BaseAndOffset looks through the casts and the constant steps by which an address was computed.
func BaseAndOffset(layout *llvm.DataLayout, address *llvm.Value) (base *llvm.Value, offset int64) {
	for range maxAddressSteps {
		step := asInstr(address)
		if step.Op() == llvm.GetElementPtr {
			more, ok := ConstantOffset(layout, step)
			if !ok {
				break
			}
			offset += more
		} else if step.Op() != llvm.BitCast || step.Operand(0).Type().Kind() != llvm.PointerKind {
			break
		}
		address = step.Operand(0)
	}
	return address, offset
}

// Origin returns what an address is based on: an alloca, a global or a parameter, if it can tell.
func Origin(address *llvm.Value) *llvm.Value {
	for range maxAddressSteps {
		step := asInstr(address)
		if step.Op() != llvm.GetElementPtr && step.Op() != llvm.BitCast {
			break
		}
		address = step.Operand(0)
	}
	return address
}

// asInstr returns a constant expression in the form of an instruction, and any other value as it is.
func asInstr(v *llvm.Value) *llvm.Value {
	if v.Op() == llvm.OtherConst {
		return cmp.Or(v.Expr(), v)
	}
	return v
}

// StaticSize returns the size of an alloca that is made once, at the entry, with a fixed size.
func StaticSize(alloca *llvm.Value) (size uint64, ok bool) {
	const most = 1 << 30
	f, t, count := alloca.Func(), alloca.ElemType(), uint64(1)
	if alloca.Block() != f.Entry() || alloca.Flags() != 0 || !t.Sized() {
		return 0, false
	}
	if alloca.NumOperands() > 0 {
		count, ok = alloca.Operand(0).Uint64()
		if !ok || count > most {
			return 0, false
		}
	}
	size = f.Module().Layout().Size(t)
	return size * count, size <= most && size*count <= most
}

// AlignOf returns the alignment of an alloca, a load or a store, stated or not.
func AlignOf(v *llvm.Value) uint64 {
	t := v.Type()
	switch {
	case v.Align() != 0:
		return v.Align()
	case v.Op() == llvm.Alloca:
		t = v.ElemType()
	case v.Op() == llvm.Store:
		t = v.Operand(0).Type()
	}
	return v.Func().Module().Layout().Align(t)
}

// AlignAt returns the alignment at an offset from an address that has the given one.
func AlignAt(align uint64, offset int64) uint64 {
	return 1 << bits.TrailingZeros64(align|uint64(offset))
}

// CanLoadBefore reports whether a copy of load could read from address just before
// at without a fault: the address is within a slot, or has just been accessed.
func CanLoadBefore(at, load, address *llvm.Value) bool {
	layout := at.Func().Module().Layout()
	if !load.Type().Sized() || at.Func().Attrs().Has(llvm.Sanitized) {
		return false
	}
	if base, offset := BaseAndOffset(layout, address); base.Op() == llvm.Alloca {
		size, ok := StaticSize(base)
		return ok && offset >= 0 && uint64(offset)+layout.StoreSize(load.Type()) <= size && AlignAt(AlignOf(base), offset) >= AlignOf(load)
	}
	const maxSteps = 8
	steps := 0
	for v := at.Prev(); v != nil && steps < maxSteps; v = v.Prev() {
		switch {
		case v.Op().IsDebug():
			continue
		case v.Op() == llvm.Load && v.Operand(0) == address && v.Type() == load.Type(),
			v.Op() == llvm.Store && v.Operand(1) == address && v.Operand(0).Type() == load.Type():
			return IsPlainAccess(v) && AlignOf(v) >= AlignOf(load)
		case v.Op() != llvm.Store && MayWrite(v): // it may free the memory
			return false
		}
		steps++
	}
	return false
}

// IsInterposable reports whether the linker may put something else in the place of a definition.
func IsInterposable(s *llvm.Symbol) bool {
	switch s.Linkage() {
	case llvm.LinkageLinkOnce, llvm.LinkageWeak, llvm.LinkageCommon, llvm.LinkageExternWeak, llvm.LinkageAppending:
		return true
	}
	return false
}

// ModuleFlag reports whether a module sets a flag to something other than zero.
func ModuleFlag(m *llvm.Module, name string) bool {
	return slices.ContainsFunc(m.NamedMetadata("llvm.module.flags"), func(flag llvm.MDNode) bool {
		fields := flag.Fields()
		if len(fields) != 3 || fields[1].Value != name {
			return false
		}
		value, isConstant := fields[2].Value.(*llvm.Value)
		return !isConstant || !value.IsInt(0)
	})
}
