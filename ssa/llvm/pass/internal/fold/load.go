package fold

import (
	"math/big"
	"sort"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/addr"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
)

// maxLoadedBytes keeps each load of a large table from becoming a copy of it.
const maxLoadedBytes = 256

// Load returns what a load of type t reads from an address within a constant
// global, or nil if that is not known. The result is in no function.
func Load(m *llvm.Module, t *llvm.Type, address *llvm.Value) *llvm.Value {
	base, offset := addr.BaseAndOffset(m.Layout(), address)
	return LoadAt(m, t, base, offset)
}

// LoadAt is Load for an offset from a base.
func LoadAt(m *llvm.Module, t *llvm.Type, base *llvm.Value, offset int64) *llvm.Value {
	layout := m.Layout()
	s := base.Symbol()
	if s == nil || s.Kind() != llvm.GlobalVar || offset < 0 || !t.Sized() || layout.StoreSize(t) > maxLoadedBytes {
		return nil
	}
	if !hasFinalValue(m, s) || !s.Type().Sized() {
		return nil
	}
	c := partOf(layout, s.Initializer(), uint64(offset), t)
	if c != nil && c.CanTrap() {
		return nil
	}
	return c
}

// hasFinalValue reports whether a variable is sure to hold its initializer whenever it is read.
func hasFinalValue(m *llvm.Module, s *llvm.Symbol) bool {
	p := s.Properties()
	if !p.Constant || p.ExternallyInitialized || s.IsDeclaration() || effects.IsInterposable(s) {
		return false
	}
	// Under -fsemantic-interposition, another library's definition may be the one that is read.
	return s.Linkage().IsLocal() || p.DSOLocal || !effects.ModuleFlag(m, "SemanticInterposition")
}

// partOf returns the t at an offset in the constant c, or nil.
func partOf(layout *llvm.DataLayout, c *llvm.Value, offset uint64, t *llvm.Type) *llvm.Value {
	size := layout.StoreSize(t)
	for c != nil && offset+size <= layout.StoreSize(c.Type()) {
		whole := c.Type()
		switch {
		case offset == 0 && whole == t:
			return c
		case c.Op() == llvm.Zero && layout.IsIntegral(t):
			return t.Zero()
		case whole.Kind() != llvm.ArrayKind && whole.Kind() != llvm.StructKind:
			return bytesOf(layout, c, offset, t)
		}
		i := elementAt(layout, whole, offset)
		if i < 0 || offset+size > layout.Offset(whole, i)+layout.StoreSize(whole.Elem(i)) {
			return bytesOf(layout, c, offset, t)
		}
		c, offset = c.Elem(i), offset-layout.Offset(whole, i)
	}
	return nil
}

// elementAt returns the last element of an array or a struct that starts at or before an offset, or -1.
func elementAt(layout *llvm.DataLayout, t *llvm.Type, offset uint64) int {
	if t.Kind() == llvm.ArrayKind {
		return int(offset / max(layout.Size(t.Elem(0)), 1))
	}
	return sort.Search(int(t.Len()), func(i int) bool { return layout.Offset(t, i) > offset }) - 1
}

// bytesOf returns the integer of type t that some bytes of c make, or nil.
func bytesOf(layout *llvm.DataLayout, c *llvm.Value, offset uint64, t *llvm.Type) *llvm.Value {
	byteType := llvm.IntType(8)
	switch {
	case t.Kind() != llvm.IntKind || t.Bits()%8 != 0 || t.Bits() > 64:
		return nil
	case c.Op() == llvm.ConstInt && c.Type().Bits()%8 == 0:
		shift := 8 * offset
		if layout.BigEndian() {
			shift = uint64(c.Type().Bits()-t.Bits()) - shift
		}
		return t.BigInt(new(big.Int).Rsh(c.BigInt(), uint(shift)))
	case t == byteType:
		return nil
	}
	var bits uint64
	for i := range uint64(t.Bits() / 8) {
		if !layout.BigEndian() {
			i = uint64(t.Bits()/8) - 1 - i
		}
		part := partOf(layout, c, offset+i, byteType)
		if part == nil || part.Op() != llvm.ConstInt {
			return nil
		}
		next, _ := part.Uint64()
		bits = bits<<8 | next
	}
	return t.Int(int64(bits))
}
