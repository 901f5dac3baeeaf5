package vm

import "github.com/idom-go/idom/ssa/llvm"

// A shape is how a type lies in registers: its scalars in order, each in as many cells as it needs.
type shape struct {
	cells  int
	starts []int      // of the fields of a struct
	lacks  *llvm.Type // a part that the machine cannot hold, or nil
}

// maxCells allows the widest integer.
const maxCells = 1 << 17

func (m *Machine) shapeOf(t *llvm.Type) shape {
	switch t.Kind() {
	case llvm.VoidKind:
		return shape{}
	case llvm.IntKind, llvm.FloatKind:
		return shape{cells: cellsFor(t.Bits())}
	}
	s, ok := m.shapes[t]
	if !ok {
		s = m.newShape(t)
		m.shapes[t] = s
	}
	return s
}

func (m *Machine) newShape(t *llvm.Type) (s shape) {
	switch kind := t.Kind(); {
	case kind == llvm.PointerKind:
		if bits := 8 * m.pointerSize; m.Layout.Bits(t) == bits && m.Layout.IndexBits(t) == int(bits) {
			return shape{cells: 1}
		}
	case kind == llvm.MetadataKind:
		return shape{}
	case !t.Sized():
	case kind == llvm.VectorKind, kind == llvm.ArrayKind:
		if s = m.shapeOf(t.Elem(0)); s.lacks != nil {
			return s
		}
		if s.cells == 0 || t.Len() <= uint64(maxCells/s.cells) {
			return shape{cells: s.cells * int(t.Len())}
		}
	case kind == llvm.StructKind:
		for _, field := range t.Fields() {
			part := m.shapeOf(field)
			if part.lacks != nil {
				return part
			}
			s.starts, s.cells = append(s.starts, s.cells), min(s.cells+part.cells, maxCells+1)
		}
		if s.cells <= maxCells {
			return s
		}
	}
	return shape{lacks: t}
}

// Cells returns how many cells a value of type t takes, and stops if the machine cannot hold one.
func (m *Machine) Cells(t *llvm.Type) int {
	s := m.shapeOf(t)
	if s.lacks != nil {
		m.Refuse("values of type %.80v", s.lacks)
	}
	return s.cells
}

// Part returns the first cell of element i of an aggregate or a vector.
func (m *Machine) Part(t *llvm.Type, i int) int {
	if t.Kind() == llvm.StructKind {
		return m.shapeOf(t).starts[i]
	}
	return i * m.Cells(t.Elem(0))
}

// Width returns the bits of a scalar, or of a lane of a vector.
func (m *Machine) Width(t *llvm.Type) int {
	if t = t.Scalar(); t.Kind() == llvm.PointerKind {
		return int(8 * m.pointerSize)
	}
	return t.Bits()
}

func lanesOf(t *llvm.Type) int {
	if t.Kind() == llvm.VectorKind {
		return int(t.Len())
	}
	return 1
}

func isAggregate(t *llvm.Type) bool { return t.Kind() == llvm.StructKind || t.Kind() == llvm.ArrayKind }

// eachPiece visits the parts of t that are read and written apart, with their first cells and their
// offsets. They are its scalars, but a vector whose lanes are not whole bytes is one piece.
func (m *Machine) eachPiece(t *llvm.Type, cell int, offset uint64, visit func(t *llvm.Type, cell int, offset uint64)) {
	m.Charge(1)
	switch {
	case m.Cells(t) == 0:
	case isAggregate(t):
		for i := range int(t.Len()) {
			m.eachPiece(t.Elem(i), cell+m.Part(t, i), offset+m.Layout.Offset(t, i), visit)
		}
	case t.Kind() == llvm.VectorKind && m.Width(t)%8 == 0:
		for i := range int(t.Len()) {
			visit(t.Scalar(), cell+m.Part(t, i), offset+uint64(i*m.Width(t)/8))
		}
	default:
		visit(t, cell, offset)
	}
}

// EachScalar visits the scalars of t, with their first cells.
func (m *Machine) EachScalar(t *llvm.Type, visit func(t *llvm.Type, cell int)) {
	m.eachPiece(t, 0, 0, func(piece *llvm.Type, cell int, _ uint64) {
		for i := range lanesOf(piece) {
			visit(piece.Scalar(), cell+i*m.Cells(piece.Scalar()))
		}
	})
}

// strideOf returns what getelementptr steps by, which may have wrapped.
func (m *Machine) strideOf(t *llvm.Type) uint64 {
	if !t.Sized() {
		m.Refuse("memory of type %.80v", t)
	}
	return m.Layout.Size(t)
}

// tooLarge stands for any size that no memory has.
const tooLarge = 1 << 56

// sizeOf returns the size of a type in memory, or tooLarge.
func (m *Machine) sizeOf(t *llvm.Type) uint64 {
	size := min(m.strideOf(t), tooLarge)
	if !isAggregate(t) {
		return size
	}
	if known, ok := m.sizes[t]; ok {
		return known
	}
	var least uint64 // which cannot have wrapped
	if t.Kind() == llvm.StructKind {
		for _, field := range t.Fields() {
			least = min(least+m.sizeOf(field), tooLarge)
		}
	} else if each := m.sizeOf(t.Elem(0)); each > 0 {
		least = min(min(t.Len(), tooLarge/each+1)*each, tooLarge)
	}
	m.sizes[t] = max(size, least)
	return m.sizes[t]
}
