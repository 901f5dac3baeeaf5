package vm

// Inspect shows the contents of o, with no check: each byte, or a whole pointer where one is.
func (m *Machine) Inspect(o *Object, visit func(c Cell, isPointer bool)) {
	m.Charge(uint64(len(o.data)))
	for offset := uint64(0); offset < uint64(len(o.data)); offset++ {
		data, shadow := uint64(o.data[offset]), uint64(o.shadow[offset])
		switch p, isPointer := m.pointerAt(o, offset); {
		case isPointer:
			visit(p, true)
			offset += m.pointerSize - 1
		case data&shadow != 0:
			visit(Cell{flaw: o.origins[offset]}, false)
		default:
			visit(blurred(data, shadow, 0), false)
		}
	}
}

// pointerAt takes any aligned address of an object for a pointer, since a copy by pieces loses the provenance.
func (m *Machine) pointerAt(o *Object, offset uint64) (p Cell, ok bool) {
	size := m.pointerSize
	if offset%size != 0 || offset+size > uint64(len(o.data)) || o.slice(offset, size).firstFlaw() >= 0 {
		return p, false
	}
	for i, b := range o.data[offset:][:size] {
		if m.bigEndian {
			i = int(size) - 1 - i
		}
		p.Bits |= uint64(b) << (8 * i)
	}
	p.from = m.pointerIn(o, offset)
	return p, m.ObjectOf(p) != nil
}

// HoldsPointerAt reports whether p, which is within an object, points into a pointer.
func (m *Machine) HoldsPointerAt(p Cell) bool {
	o := m.ObjectOf(p)
	_, ok := m.pointerAt(o, (p.Bits-o.Base)/m.pointerSize*m.pointerSize)
	return ok
}
