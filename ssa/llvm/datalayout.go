package llvm

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm/internal/layout"
)

// A DataLayout says how a target lays values out in memory. Its methods take a
// type that has a size ([Type.Sized]), and count bytes unless they say bits.
type DataLayout struct {
	text string
	spec layout.Spec
}

// parseLayout returns as much as it could read, with any error.
func parseLayout(text string) (*DataLayout, error) {
	spec, err := layout.Parse(text)
	return &DataLayout{text, *spec}, err
}

// String returns the layout as the module states it, or as its triple implies.
func (d *DataLayout) String() string { return d.text }

// BigEndian reports whether the most significant byte of an integer comes first in memory.
func (d *DataLayout) BigEndian() bool { return d.spec.BigEndian }

// IsIntegral reports whether a pointer type has a stable value as an integer.
func (d *DataLayout) IsIntegral(pointer *Type) bool {
	return d.spec.IsIntegral(pointer.scalar().size)
}

// IndexBits returns the width in which offsets from a pointer of this type are computed.
func (d *DataLayout) IndexBits(pointer *Type) int { return int(d.of(pointer.scalar()).indexBits) }

// Bits returns how many bits a value of type t has: 1 for i1, 80 for x86_fp80.
func (d *DataLayout) Bits(t *Type) uint64 { return d.of(t).bits }

// StoreSize returns how many bytes a store of type t may write: 10 for x86_fp80.
func (d *DataLayout) StoreSize(t *Type) uint64 { return d.of(t).stored }

// Size returns the distance between the elements of an array of t, as C's sizeof does.
func (d *DataLayout) Size(t *Type) uint64 { return d.of(t).size }

// Align returns the alignment that the ABI gives type t.
func (d *DataLayout) Align(t *Type) uint64 { return d.of(t).align }

// Offset returns where element i of a struct or an array begins.
func (d *DataLayout) Offset(t *Type, i int) uint64 {
	if t.kind == StructKind {
		return d.of(t).offsets[i]
	}
	require(t.kind == ArrayKind, "Offset: not a struct or an array")
	return uint64(i) * d.Size(t.elem)
}

// A typeLayout is what one data layout makes of one type. The type keeps the latest.
type typeLayout struct {
	owner                                *DataLayout
	bits, stored, size, align, indexBits uint64
	offsets                              []uint64
}

func (d *DataLayout) of(t *Type) *typeLayout {
	if l := t.layout.Load(); l != nil && l.owner == d {
		return l
	}
	require(d.spec.AggregateAlign != 0, "the DataLayout is empty; get one from Module.Layout")
	if !t.Sized() {
		misusef("the type %s has no fixed size", t)
	}
	l := d.layOut(t)
	t.layout.Store(l)
	return l
}

func (d *DataLayout) layOut(t *Type) *typeLayout {
	l := &typeLayout{owner: d, bits: t.size}
	switch t.kind {
	case IntKind:
		l.align = d.spec.IntAlign(t.size)
	case FloatKind:
		l.align = d.spec.FloatAlign(l.bits)
	case PointerKind:
		p := d.spec.Pointer(t.size)
		l.bits, l.indexBits = p.Bits, p.IndexBits
		l.align = p.Align
	case VectorKind:
		l.bits = t.size * d.Bits(t.elem)
		l.align = d.spec.VectorAlign(l.bits)
	case ArrayKind:
		l.bits, l.align = 8*t.size*d.Size(t.elem), d.Align(t.elem)
	case StructKind:
		d.layOutStruct(t, l)
	}
	l.stored = (l.bits + 7) / 8
	l.size = roundUp(l.stored, l.align)
	return l
}

func (d *DataLayout) layOutStruct(t *Type, l *typeLayout) {
	var end uint64
	l.align = 1
	for _, field := range t.fields {
		if !t.packed {
			end, l.align = roundUp(end, d.Align(field)), max(l.align, d.Align(field))
		}
		l.offsets, end = append(l.offsets, end), end+d.Size(field)
	}
	l.bits = 8 * roundUp(end, l.align)
	if !t.packed {
		l.align = max(l.align, d.spec.AggregateAlign)
	}
}

func roundUp(n, align uint64) uint64 { return (n + align - 1) &^ (align - 1) }

// Sized reports whether t has a size that the data layout alone fixes. Void,
// opaque structs, scalable vectors and a target's own types do not.
func (t *Type) Sized() bool { return t.sizedWithin(maxDepth) }

func (t *Type) sizedWithin(depth int) bool {
	switch t.kind {
	case IntKind, FloatKind, PointerKind:
		return true
	case VectorKind:
		return !t.scalable && t.elem.kind != TargetKind
	case ArrayKind, StructKind:
	default:
		return false
	}
	if t.sized.Load() {
		return true
	}
	// A struct that holds itself runs out of depth.
	unsized := func(part *Type) bool { return !part.sizedWithin(depth - 1) }
	if depth == 0 || !t.hasBody || t.kind == ArrayKind && unsized(t.elem) || slices.ContainsFunc(t.fields, unsized) {
		return false
	}
	t.sized.Store(true)
	return true
}

// AllocaSpace returns the address space of allocas.
func (d *DataLayout) AllocaSpace() int { return d.spec.AllocaSpace }
