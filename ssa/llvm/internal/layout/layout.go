// Package layout reads the string that says how a target lays values out in memory. It knows widths, and no types.
package layout

import (
	"maps"
	"math/bits"
	"slices"
)

// A Spec is what a data layout states. Widths are in bits, and alignments in bytes.
type Spec struct {
	BigEndian                              bool
	ProgramSpace, AllocaSpace, GlobalSpace int
	AggregateAlign                         uint64

	ints, floats, vectors map[uint64]uint64 // alignments, by width
	pointers              map[int]Pointer
	nonIntegral           []uint64
	spaceNames            map[string]int
}

// A Pointer describes those of one address space.
type Pointer struct{ Bits, Align, IndexBits uint64 }

// Pointer returns what is stated of an address space, or else of space 0.
func (d *Spec) Pointer(space uint64) Pointer {
	if p, ok := d.pointers[int(space)]; ok {
		return p
	}
	return d.pointers[0]
}

// IsIntegral reports whether the pointers of an address space have stable values as integers.
func (d *Spec) IsIntegral(space uint64) bool { return !slices.Contains(d.nonIntegral, space) }

// SpaceNamed returns the address space that the layout gives this name.
func (d *Spec) SpaceNamed(name string) (space uint64, known bool) {
	n, known := map[string]int{"A": d.AllocaSpace, "G": d.GlobalSpace, "P": d.ProgramSpace}[name]
	if !known {
		n, known = d.spaceNames[name]
	}
	return uint64(n), known
}

// IntAlign returns the alignment of the narrowest integer that the layout names
// and that is wide enough, or else of the widest.
func (d *Spec) IntAlign(width uint64) uint64 {
	widths := slices.Sorted(maps.Keys(d.ints))
	i, _ := slices.BinarySearch(widths, width)
	return d.ints[widths[min(i, len(widths)-1)]]
}

// FloatAlign returns the alignment that is stated for the width, or else the natural one.
func (d *Spec) FloatAlign(width uint64) uint64 { return naturalAlign(d.floats, width) }

// VectorAlign is [Spec.FloatAlign] for vectors.
func (d *Spec) VectorAlign(width uint64) uint64 { return naturalAlign(d.vectors, width) }

func naturalAlign(stated map[uint64]uint64, width uint64) uint64 {
	if align, ok := stated[width]; ok {
		return align
	}
	return 1 << bits.Len64((width+7)/8-1)
}
