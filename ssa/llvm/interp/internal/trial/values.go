package trial

import (
	"encoding/binary"
	"math"
	"math/rand/v2"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/arith"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/vm"
)

// dice make up values, most of them small or at some edge.
type dice struct {
	*rand.Rand
	constants []uint64
}

func (d dice) oneIn(n int) bool { return d.IntN(n) == 0 }

func pick[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }

// integer returns up to 64 bits.
func (d dice) integer(width int) uint64 {
	all := uint64(math.MaxUint64) >> (64 - width)
	near := pick[uint64](d, 0, 0, 1, all)
	switch roll := d.IntN(10); {
	case roll < 4:
		return uint64(d.IntN(pick(d, 2, 4, 9, 40))) & all
	case roll < 6 && len(d.constants) > 0:
		return (pick(d, d.constants...) + near) & all
	case roll < 9:
		return (pick(d, all, all>>1, all>>1+1, 1<<d.IntN(width), -uint64(d.IntN(9))) + near) & all
	}
	return d.Uint64() & all
}

func (d dice) float(width int) uint64 {
	x := pick(d, 0, 0, 1, 1, 2, 0.5, 0.1, 3, float64(d.IntN(100)), d.NormFloat64(),
		1e30, 1e-40, 1e300, math.Inf(1), math.NaN())
	return arith.FloatBits(math.Copysign(x, pick(d, 1.0, 1, -1)), width)
}

func (w *world) value(t *llvm.Type, d dice, pointer func() vm.Cell) []vm.Cell {
	cells := make([]vm.Cell, w.Cells(t))
	w.EachScalar(t, func(t *llvm.Type, cell int) {
		switch {
		case t.Kind() == llvm.PointerKind:
			cells[cell] = pointer()
		case t == llvm.FloatType() || t == llvm.DoubleType():
			cells[cell] = vm.Int(d.float(t.Bits()))
		default:
			for left := t.Bits(); left > 0; left, cell = left-64, cell+1 {
				cells[cell] = vm.Int(d.integer(min(left, 64)))
			}
		}
	})
	return cells
}

// newBuffer returns an object with what the attributes of a pointer promise, and now and then no more.
// It may hold pointers to others, down to some depth.
func (w *world) newBuffer(name string, d dice, attrs llvm.AttrList, depth int) vm.Cell {
	size, align := pick[uint64](d, 4, 8, 16, 64, 256, 256, 512, 1024), pick[uint64](d, 1, 4, 8, 8, 16, 16, 64)
	for _, a := range attrs {
		switch {
		case a.Name == "align":
			align = max(align, a.Int())
		case a.Type != nil && a.Type.Sized():
			size = max(size, w.subject.Symbol.Module().Layout().Size(a.Type))
		default:
			size = max(size, a.Int())
		}
	}
	o := w.Allocate(vm.Global, size, align)
	w.names[o] = name
	w.fill(o, d, depth)
	return o.Pointer()
}

func (w *world) fill(o *vm.Object, d dice, depth int) {
	const maxVaried = 1024 // the rest is zero
	w.Fill(o.Pointer(), vm.Int(0), o.Size)
	size := min(o.Size, maxVaried)
	if each := w.PointerSize(); depth > 0 && d.oneIn(4) {
		name := "a buffer behind " + w.names[o]
		target := w.newBuffer(name, d, nil, depth-1)
		if !w.hasStarted { // what comes into being later may do so in only one version of the module
			w.buffers = append(w.buffers, w.ObjectOf(target))
		}
		for offset := uint64(0); offset+each <= size; offset += each {
			w.Store(w.Module.PtrType(), w.Advance(o.Pointer(), offset), pick(d, target, target, target, vm.Cell{}))
		}
		return
	}
	var data []byte
	for each := pick(d, 1, 4, 4, 8); uint64(len(data)) < size; {
		data = append(data, binary.LittleEndian.AppendUint64(nil, d.integer(8*each))[:each]...)
	}
	w.Write(o.Pointer(), data[:size])
}

// look returns a value as it can be compared with one of another run.
func (w *world) look(v vm.Typed) (values []seen) {
	w.hold(uint64(len(v.Cells)))
	w.EachScalar(v.Type, func(t *llvm.Type, cell int) {
		for _, c := range v.Cells[cell:][:w.Cells(t)] {
			s := w.see(c, t.Kind() == llvm.PointerKind)
			isFloat := t == llvm.FloatType() || t == llvm.DoubleType()
			if isFloat && c.IsDefined() && math.IsNaN(arith.Float(c.Bits, t.Bits())) {
				s = seen{kind: nan}
			}
			values = append(values, s)
		}
	})
	return values
}

func (w *world) see(c vm.Cell, isPointer bool) seen {
	var o *vm.Object
	if isPointer && c.IsDefined() {
		o = w.ObjectOf(c)
	}
	switch {
	case c.IsPoison():
		return seen{kind: poison}
	case o == nil:
		return seen{bits: c.Bits, undef: c.Undef()}
	case w.names[o] != "":
		return seen{bits: c.Bits - o.Base, object: w.names[o]}
	}
	if o.Maker != nil && o.Maker.Symbol() != nil {
		if s := o.Maker.Symbol(); !s.Linkage().IsLocal() && !s.IsUnnamed() {
			return seen{bits: c.Bits - o.Base, object: s.String()}
		}
	}
	return seen{kind: private}
}

// hold counts a view of some values against the bound on memory.
func (w *world) hold(values uint64) {
	const seenSize = 40 // and a view is about as large
	size := seenSize * (values + 1)
	w.Hold(size)
	w.Behaviour.Size += size
}

// contents has one value for each byte.
func (w *world) contents(o *vm.Object) (values []seen) {
	w.hold(o.Size)
	values = make([]seen, 0, o.Size)
	w.Inspect(o, func(c vm.Cell, isPointer bool) {
		values = append(values, w.see(c, isPointer))
		for i := uint64(1); isPointer && i < w.PointerSize(); i++ {
			values = append(values, seen{kind: continued})
		}
	})
	return values
}
