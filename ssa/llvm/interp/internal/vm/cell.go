package vm

import (
	"math"
	"math/big"

	"github.com/idom-go/idom/ssa/llvm"
)

// A Cell is up to 64 bits of a value. A wider integer has several, the lowest first,
// and if one of those is poison, all are. The zero Cell is 0 and the null pointer.
type Cell struct {
	Bits  uint64      // zero-extended; those that are undefined are zero
	undef uint64      // has a meaning only if flaw says so
	from  *provenance // of a pointer; nil for one that was made from an integer
	flaw  flaw
}

// A flaw is zero for a defined value. Otherwise it is twice an index of
// Machine.origins, plus one if the value has undefined bits and is not poison.
type flaw uint32

func (f flaw) isPoison() bool { return f != 0 && f&1 == 0 }

// An Origin is where a value became poison or undefined.
type Origin struct {
	Instr *llvm.Value // nil outside any function
	Why   string
}

// Int returns the cell of a number that fits its type.
func Int(bits uint64) Cell { return Cell{Bits: bits} }

// set writes a defined number. A register that holds numbers never has a provenance.
func (c *Cell) set(bits uint64) { c.Bits, c.flaw = bits, 0 }

// IsPoison reports whether c is poison.
func (c Cell) IsPoison() bool { return c.flaw.isPoison() }

// Undef returns the undefined bits of c.
func (c Cell) Undef() uint64 { return c.undef * uint64(c.flaw&1) }

// IsDefined reports whether c is not poison and has no undefined bits.
func (c Cell) IsDefined() bool { return c.flaw == 0 }

func (m *Machine) intern(o Origin) flaw {
	f, ok := m.originIndex[o]
	if !ok {
		f = flaw(2 * len(m.origins))
		m.origins, m.originIndex[o] = append(m.origins, o), f
	}
	return f
}

// Poison returns poison that comes from the current instruction.
func (m *Machine) Poison(why string) Cell { return Cell{flaw: m.intern(Origin{m.current(), why})} }

// blurred returns bits of which some may be undefined, for the reason that f has.
func blurred(bits, undef uint64, f flaw) Cell {
	if undef == 0 {
		return Cell{Bits: bits}
	}
	return Cell{Bits: bits &^ undef, undef: undef, flaw: f | 1}
}

// Defined returns the bits of c, and stops if it has a flaw. use says what needs them, as in "a branch on".
func (m *Machine) Defined(c Cell, use string) uint64 {
	if c.flaw != 0 {
		m.stopAtFlaw(Undefined, c.flaw, use)
	}
	return c.Bits
}

// Observed is Defined for a use that undefined bits leave defined, but free to do as it likes.
func (m *Machine) Observed(c Cell, use string) uint64 {
	if c.Undef() != 0 {
		m.stopAtFlaw(Indeterminate, c.flaw, use)
	}
	return m.Defined(c, use)
}

func maskOf(width int) uint64 { return math.MaxUint64 >> (64 - min(width, 64)) }

// Signed returns the number that the low bits of x stand for.
func Signed(x uint64, width int) int64 { return int64(x<<(64-width)) >> (64 - width) }

func cellsFor(width int) int { return (width + 63) / 64 }

// Join returns the number whose digits are a part of each cell.
func Join(cells []Cell, part func(Cell) uint64) *big.Int {
	if len(cells) == 1 {
		return new(big.Int).SetUint64(part(cells[0]))
	}
	bytes := make([]byte, 8*len(cells))
	for i, c := range cells {
		be.PutUint64(bytes[len(bytes)-8*i-8:], part(c))
	}
	return new(big.Int).SetBytes(bytes)
}

// BitsOf is a part for Join.
func BitsOf(c Cell) uint64 { return c.Bits }

// Spread writes a number, which must fit, into cells.
func Spread(cells []Cell, x *big.Int) {
	if len(cells) == 1 {
		cells[0] = Cell{Bits: x.Uint64()}
		return
	}
	bytes := x.FillBytes(make([]byte, 8*len(cells)))
	for i := range cells {
		cells[i] = Cell{Bits: be.Uint64(bytes[len(bytes)-8*i-8:])}
	}
}

func fill(cells []Cell, c Cell) {
	for i := range cells {
		cells[i] = c
	}
}

// worst returns poison if any of the cells has it, or else any other flaw.
func worst(f flaw, cells []Cell) flaw {
	for _, c := range cells {
		if f == 0 || c.IsPoison() && !f.isPoison() {
			f = c.flaw
		}
	}
	return f
}
