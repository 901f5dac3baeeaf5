package llvm

import (
	"fmt"
	"maps"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/lex"
)

// A DataLayout says how a target lays values out in memory. Its methods take a
// type that has a size ([Type.Sized]), and count bytes unless they say bits.
type DataLayout struct {
	text                                   string
	bigEndian                              bool
	programSpace, allocaSpace, globalSpace int
	ints, floats, vectors                  map[uint64]uint64 // alignments, by width in bits
	aggregateAlign                         uint64
	pointers                               map[int]pointerLayout
	nonIntegral                            []uint64
	spaceNames                             map[string]int
}

type pointerLayout struct{ bits, align, indexBits uint64 }

// parseLayout returns as much as it could read, with any error.
func parseLayout(text string) (*DataLayout, error) {
	d := &DataLayout{
		text:           text,
		ints:           map[uint64]uint64{1: 1, 8: 1, 16: 2, 32: 4, 64: 4},
		floats:         map[uint64]uint64{16: 2, 32: 4, 64: 8, 128: 16},
		vectors:        map[uint64]uint64{64: 8, 128: 16},
		aggregateAlign: 1,
		pointers:       map[int]pointerLayout{0: {64, 8, 64}},
		spaceNames:     map[string]int{},
	}
	var first error
	for spec := range strings.SplitSeq(text, "-") {
		if problem := d.read(spec); problem != "" && text != "" && first == nil {
			first = fmt.Errorf("malformed data layout: %q %s", spec, problem)
		}
	}
	return d, first
}

// read takes in one specification, and says what is wrong with it or returns "".
func (d *DataLayout) read(spec string) (problem string) {
	switch {
	case spec == "":
		return "is empty"
	case spec == "e", spec == "E":
		d.bigEndian = spec == "E"
		return ""
	case spec[0] == 'm':
		return unless(len(spec) == 3 && spec[1] == ':' && strings.Contains("elmoxwa", spec[2:]), "is no mangling")
	case spec[0] == 's': // obsolete
		return ""
	case spec[0] == 'p':
		return d.readPointer(spec[1:])
	case strings.HasPrefix(spec, "ni:"):
		return d.readNumbers("ni", spec[len("ni:"):])
	case strings.HasPrefix(spec, "Fi"), strings.HasPrefix(spec, "Fn"):
		return d.readNumbers("Fn", spec[len("Fn"):])
	}
	return d.readNumbers(spec[:1], spec[1:])
}

// layoutNumbers reads numbers with colons between them, or returns nil. With
// optionalFirst, a first one that is missing is zero.
func layoutNumbers(text string, optionalFirst bool) (numbers []uint64) {
	if optionalFirst && strings.HasPrefix(text, ":") {
		text = "0" + text
	}
	for field := range strings.SplitSeq(text, ":") {
		n, err := strconv.ParseUint(field, 10, 24)
		if err != nil {
			return nil
		}
		numbers = append(numbers, n)
	}
	return numbers
}

func isAlignment(bits uint64) bool { return bits >= 8 && bits < 1<<16 && bits&(bits-1) == 0 }

// areAlignments reports whether n begins with an alignment in bits, and then
// perhaps a preferred one that is no smaller.
func areAlignments(n []uint64) bool {
	return len(n) > 0 && isAlignment(n[0]) && (len(n) == 1 || isAlignment(n[1]) && n[1] >= n[0])
}

func (d *DataLayout) readNumbers(kind, text string) (problem string) {
	n := layoutNumbers(text, kind == "a")
	if n == nil {
		return "needs numbers below 2^24"
	}
	switch kind {
	case "S", "Fn":
		return unless(len(n) == 1 && isAlignment(n[0]), "needs an alignment")
	case "P", "A", "G":
		*map[string]*int{"P": &d.programSpace, "A": &d.allocaSpace, "G": &d.globalSpace}[kind] = int(n[0])
		return unless(len(n) == 1, "needs one address space")
	case "n": // the native widths, which nothing asks for
	case "ni":
		d.nonIntegral = append(d.nonIntegral, n...)
	case "a":
		if len(n) > 1 && n[1] == 0 { // only here does 0 stand for one byte
			n[1] = 8
		}
		if n[0] != 0 || len(n) > 3 || !areAlignments(n[1:]) {
			return "needs an alignment"
		}
		d.aggregateAlign = n[1] / 8
		return ""
	case "i", "f", "v":
		if len(n) > 3 || !areAlignments(n[1:]) || kind == "i" && n[0] == 8 && n[1] != 8 {
			return "needs a width and an alignment that suits it"
		}
		map[string]map[uint64]uint64{"i": d.ints, "f": d.floats, "v": d.vectors}[kind][n[0]] = n[1] / 8
	default:
		return "is unknown"
	}
	return unless(!slices.Contains(n, 0), "cannot have a zero")
}

// readPointer takes in [flags][space][(name)]:width:alignment[:preferred[:index]].
func (d *DataLayout) readPointer(text string) (problem string) {
	rest := strings.TrimLeft(text, "eu")
	nonIntegral := rest != text
	number, afterNumber, named := strings.Cut(rest, "(")
	name, afterName, _ := strings.Cut(afterNumber, "):")
	if named {
		rest = number + ":" + afterName
	}
	n := layoutNumbers(rest, true)
	if len(n) < 3 || len(n) > 5 || n[1] == 0 || !areAlignments(n[2:]) || len(n) == 5 && (n[4] == 0 || n[4] > n[1]) {
		return "needs a width, an alignment and an index no wider than the pointer"
	}
	space := int(n[0])
	if nonIntegral && space == 0 {
		return "cannot have flags in address space 0"
	}
	if named {
		_, taken := d.spaceNamed(name)
		if name == "" || strings.Contains(number, ":") || taken {
			return "needs a name of its own, right after the address space"
		}
		d.spaceNames[name] = space
	}
	if nonIntegral {
		d.nonIntegral = append(d.nonIntegral, n[0])
	}
	p := pointerLayout{n[1], n[2] / 8, n[1]}
	if len(n) == 5 {
		p.indexBits = n[4]
	}
	d.pointers[space] = p
	return ""
}

func unless(fine bool, problem string) string {
	if fine {
		return ""
	}
	return problem
}

// spaceNamed returns the address space that the layout gives this name.
func (d *DataLayout) spaceNamed(name string) (space uint64, known bool) {
	n, known := map[string]int{"A": d.allocaSpace, "G": d.globalSpace, "P": d.programSpace}[name]
	if !known {
		n, known = d.spaceNames[name]
	}
	return uint64(n), known
}

// String returns the layout as the module states it, or as its triple implies.
func (d *DataLayout) String() string { return d.text }

// BigEndian reports whether the most significant byte of an integer comes first in memory.
func (d *DataLayout) BigEndian() bool { return d.bigEndian }

// IsIntegral reports whether a pointer type has a stable value as an integer.
func (d *DataLayout) IsIntegral(pointer *Type) bool {
	return !slices.Contains(d.nonIntegral, pointer.scalar().size)
}

func (d *DataLayout) pointer(t *Type) pointerLayout {
	if p, ok := d.pointers[int(t.size)]; ok {
		return p
	}
	return d.pointers[0]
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
	require(d.pointers != nil, "the DataLayout is empty; get one from Module.Layout")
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
		l.align = d.intAlign(t.size)
	case FloatKind:
		l.align = naturalAlign(d.floats, l.bits)
	case PointerKind:
		p := d.pointer(t)
		l.bits, l.align, l.indexBits = p.bits, p.align, p.indexBits
	case VectorKind:
		l.bits = t.size * d.Bits(t.elem)
		l.align = naturalAlign(d.vectors, l.bits)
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
		l.align = max(l.align, d.aggregateAlign)
	}
}

// intAlign returns the alignment of the narrowest integer that the layout names
// and that is wide enough, or else of the widest.
func (d *DataLayout) intAlign(width uint64) uint64 {
	widths := slices.Sorted(maps.Keys(d.ints))
	i, _ := slices.BinarySearch(widths, width)
	return d.ints[widths[min(i, len(widths)-1)]]
}

func naturalAlign(stated map[uint64]uint64, width uint64) uint64 {
	if align, ok := stated[width]; ok {
		return align
	}
	return 1 << bits.Len64((width+7)/8-1)
}

func roundUp(n, align uint64) uint64 { return (n + align - 1) &^ (align - 1) }

// Sized reports whether t has a size that the data layout alone fixes. Void,
// opaque structs, scalable vectors and a target's own types do not.
func (t *Type) Sized() bool { return t.sizedWithin(lex.MaxDepth) }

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

// AllocaSpace returns the address space of stack slots.
func (d *DataLayout) AllocaSpace() int { return d.allocaSpace }
