package effects

import (
	"math/bits"
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/internal/addr"
	"github.com/idom-go/idom/ssa/llvm/memory"
)

// IsEntryAlloca reports whether v is an ordinary alloca that is made once, at the entry.
func IsEntryAlloca(v *llvm.Value) bool {
	return v.Op() == llvm.Alloca && v.Block() == v.Func().Entry() && v.Flags() == 0
}

// StaticSize returns the size of an entry alloca, if that is fixed.
func StaticSize(alloca *llvm.Value) (size uint64, ok bool) {
	const most = 1 << 30
	t, count := alloca.ElemType(), uint64(1)
	if !IsEntryAlloca(alloca) || !t.Sized() {
		return 0, false
	}
	if alloca.NumOperands() > 0 {
		count, ok = alloca.Operand(0).Uint64()
		if !ok || count > most {
			return 0, false
		}
	}
	size = alloca.Func().Module().Layout().Size(t)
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
// at without a fault: the address is within an alloca, or has just been accessed.
func CanLoadBefore(at, load, address *llvm.Value) bool {
	layout := at.Func().Module().Layout()
	if !load.Type().Sized() || at.Func().Attrs().Has(llvm.Sanitized) {
		return false
	}
	if base, offset := addr.BaseAndOffset(layout, address); base.Op() == llvm.Alloca {
		size, ok := StaticSize(base)
		return ok && readsWithin(load, offset, size, AlignOf(base))
	}
	const maxSteps = 8
	steps := 0
	for v := at.Prev(); v != nil && steps < maxSteps; v = v.Prev() {
		switch {
		case v.Op().IsDebug():
			continue
		case v.Op() == llvm.Load && v.Operand(0) == address && v.Type() == load.Type(),
			v.Op() == llvm.Store && v.Operand(1) == address && v.Operand(0).Type() == load.Type():
			return memory.IsPlainAccess(v) && AlignOf(v) >= AlignOf(load)
		case v.Op() != llvm.Store && analysis.MayWrite(v): // it may free the memory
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

// IsAlwaysReadable reports whether a load reads within a variable, or within what
// a parameter promises, and so cannot fault anywhere that its address is known.
func IsAlwaysReadable(load *llvm.Value) bool {
	f := load.Func()
	base, offset := addr.BaseAndOffset(f.Module().Layout(), load.Operand(0))
	size, align := Readable(f, base)
	return size > 0 && load.Type().Sized() && readsWithin(load, offset, size, max(align, 1))
}

// Readable returns the bytes from base that f may always read, and their alignment or 0.
func Readable(f *llvm.Func, base *llvm.Value) (size, align uint64) {
	switch {
	case f.Attrs().Has(llvm.Sanitized):
	case base.Op() == llvm.Alloca:
		size, _ = StaticSize(base)
		align = AlignOf(base)
	case IsVariable(base) && base.ElemType().Sized():
		size, align = f.Module().Layout().StoreSize(base.ElemType()), base.Align()
	case base.Op() == llvm.Param:
		attrs := f.Symbol().ParamAttrs(base.ID())
		bytes, _ := attrs.Get("dereferenceable")
		stated, _ := attrs.Get("align")
		size, align = bytes.Int(), stated.Int()
	}
	return size, align
}

// readsWithin reports whether load, at an offset into an object, stays inside it and is as aligned as it claims.
func readsWithin(load *llvm.Value, offset int64, size, align uint64) bool {
	bytes := load.Func().Module().Layout().StoreSize(load.Type())
	return offset >= 0 && uint64(offset)+bytes <= size && AlignAt(align, offset) >= AlignOf(load)
}
