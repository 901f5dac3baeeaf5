package memory

import (
	"maps"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/addr"
)

// Much C reads an object through a pointer of another type, against the rules that TBAA
// rests on. It works with LLVM where the addresses show the overlap, so it must work here.

// mayBePun reports whether the types of two accesses to one object are not to be believed. They are
// only where a field of a struct is concerned, as in s->items[i] beside s->count, and the addresses
// do not say otherwise.
func (a *Aliases) mayBePun(x, y Location) bool {
	if !isFieldAccess(x.access) && !isFieldAccess(y.access) || a.isWholeObject(x) || a.isWholeObject(y) {
		return true
	}
	if x.Size == UnknownSize || y.Size == UnknownSize {
		return false
	}
	first, second := a.sumOf(x), a.sumOf(y)
	return sameOrigin(first.base, second.base) && maps.Equal(first.scales, second.scales) &&
		first.offset < second.offset+y.Size && second.offset < first.offset+x.Size
}

// isFieldAccess reports whether the tag of an access leads through an outer type.
func isFieldAccess(access *llvm.Value) bool {
	tag := access.Metadata("tbaa").Fields()
	return nodeAt(tag, 0) != nodeAt(tag, 1)
}

// isWholeObject reports whether l is all of a variable, so that any other access to that overlaps it.
func (a *Aliases) isWholeObject(l Location) bool {
	t := l.origin.ElemType()
	isVariable := l.origin.Op() == llvm.Alloca || l.origin.Op() == llvm.Global
	return isVariable && t != nil && t.Sized() && l.Size == int64(a.f.Module().Layout().Size(t))
}

// A sum is an address as base + offset + the sum of each index times its scale.
type sum struct {
	base   *llvm.Value
	offset int64
	scales map[*llvm.Value]int64
}

// sumOf ignores overflow and extension, since its answer only ever adds caution.
func (a *Aliases) sumOf(l Location) sum {
	const maxSteps = 6
	layout := a.f.Module().Layout()
	s := sum{base: l.Base, offset: l.Offset, scales: map[*llvm.Value]int64{}}
	for range maxSteps {
		gep := s.base
		if gep.Op() != llvm.GetElementPtr || !gep.ElemType().Sized() || gep.Type().Kind() != llvm.PointerKind {
			break
		}
		for index := range addr.Indices(layout, gep) {
			if index.IsField() {
				s.offset += int64(index.Bytes)
			} else {
				s.addIndex(index.Value, int64(index.Bytes))
			}
		}
		base, offset := addr.BaseAndOffset(layout, gep.Operand(0))
		s.base, s.offset = base, s.offset+offset
	}
	return s
}

// addIndex looks through extensions, and through arithmetic with constants.
func (s *sum) addIndex(index *llvm.Value, scale int64) {
	const maxSteps = 6
	for range maxSteps {
		op := index.Op()
		if op == llvm.SExt || op == llvm.ZExt {
			index = index.Operand(0)
			continue
		}
		if !op.IsBinary() {
			break
		}
		c, isConstant := index.Operand(1).Int64()
		if !isConstant || !s.absorb(op, c, &scale) {
			break
		}
		index = index.Operand(0)
	}
	if c, isConstant := index.Int64(); isConstant {
		s.offset += c * scale
	} else {
		s.scales[index] += scale
	}
}

// absorb takes one operation with a constant out of an index, if it is linear.
func (s *sum) absorb(op llvm.Op, c int64, scale *int64) bool {
	switch op {
	case llvm.Add, llvm.Or:
		s.offset += c * *scale
	case llvm.Sub:
		s.offset -= c * *scale
	case llvm.Mul:
		*scale *= c
	case llvm.Shl:
		*scale <<= uint64(c)
	default:
		return false
	}
	return true
}
