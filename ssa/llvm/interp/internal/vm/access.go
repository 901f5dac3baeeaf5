package vm

import (
	"fmt"

	"github.com/idom-go/idom/ssa/llvm"
)

// An access is a read or a write.
type access uint8

const (
	read access = iota
	write
)

var accessNames = [...]string{read: "read", write: "write"}

// reach returns the object and the offset in it of an access that is allowed, and stops at any other.
// It lets pass a read of a dormant object, which gives poison.
func (m *Machine) reach(p Cell, size, align uint64, how access) (*Object, uint64) {
	o, offset, isUnwritten := m.locate(p, size, align, how)
	if isUnwritten {
		m.Stopf(Undefined, "a read in %v, where a call that may only write has not written", o)
	}
	return o, offset
}

const outsideLifetime = "it reads the stack outside the lifetime of what is there"

// reachToLoad is reach for a read that may give poison, and says why if it does.
func (m *Machine) reachToLoad(p Cell, size, align uint64) (o *Object, offset uint64, whyPoison string) {
	o, offset, isUnwritten := m.locate(p, size, align, read)
	switch {
	case o.state == dormant:
		whyPoison = outsideLifetime
	case isUnwritten:
		whyPoison = "it reads memory that its call may only write, and has not written"
	}
	return o, offset, whyPoison
}

func (m *Machine) locate(p Cell, size, align uint64, how access) (o *Object, offset uint64, isUnwritten bool) {
	if p.flaw != 0 {
		m.Defined(p, "a "+accessNames[how]+" through")
	}
	o = m.ObjectOf(p)
	if problem := o.problem(p.Bits, size, how); problem != "" {
		m.Stopf(Undefined, "a %s of %s %s", accessNames[how], countBytes(size), problem)
	}
	if o.state == absent {
		m.Refuse("the variable %v", o)
	}
	if p.Bits&(align-1) != 0 {
		m.Stopf(Undefined, "a %s with align %d at offset %d of %v, which is aligned to only %d",
			accessNames[how], align, p.Bits-o.Base, o, p.Bits&-p.Bits)
	}
	if m.top.limits.any || o.isWatched || p.from != nil && p.from.loan != nil {
		isUnwritten = m.checkContracts(p, o, size, how)
	}
	return o, p.Bits - o.Base, isUnwritten
}

func countBytes(n uint64) string {
	if n == 1 {
		return "1 byte"
	}
	return fmt.Sprint(n, " bytes")
}

// problem says why o, which may be nil, does not allow an access, or returns "".
func (o *Object) problem(address, size uint64, how access) string {
	switch {
	case o == nil && address < 4096:
		return "through a null pointer"
	case o == nil:
		return "at an address that is in no object"
	case o.state == absent:
		return ""
	case o.Kind == Code:
		return fmt.Sprintf("in the code of %v", o)
	case o.state == freed && o.Kind == Heap:
		return fmt.Sprintf("in %v that has been freed", o)
	case o.state == freed, o.state == dormant && how == write:
		return fmt.Sprintf("in %v, outside its lifetime", o)
	case size > o.Size || address-o.Base > o.Size-size:
		return fmt.Sprintf("at offset %d, outside %v", int64(address-o.Base), o)
	case o.state == readOnly && how == write:
		return fmt.Sprintf("in the constant %v", o)
	}
	return ""
}

// Advance returns p moved by some bytes, with no check.
func (m *Machine) Advance(p Cell, by uint64) Cell {
	if p.flaw == 0 {
		p.Bits = (p.Bits + by) & m.addressMask
	}
	return p
}

// loadPiece reads lanes of some width.
func (m *Machine) loadPiece(to []Cell, p Cell, width int, align uint64, isPointer bool) {
	size := uint64(len(to)/cellsFor(width)*width+7) / 8
	m.Charge(uint64(len(to)))
	o, offset, whyPoison := m.reachToLoad(p, size, align)
	if whyPoison != "" {
		fill(to, m.Poison(whyPoison))
		return
	}
	stored := o.slice(offset, size)
	number := stored
	if m.bigEndian {
		number = newBytes(size)
		number.copyFrom(stored)
		number.reverse()
	}
	m.unpack(to, number, width, func(isPoison bool) flaw { return m.flawIn(o, offset, size, isPoison) })
	if isPointer && to[0].flaw == 0 {
		to[0].from = m.pointerIn(o, offset)
	}
}

// flawIn returns the origin of the poison or the undefined bits in some bytes.
func (m *Machine) flawIn(o *Object, offset, size uint64, isPoison bool) flaw {
	if isPoison {
		return o.origins[offset+uint64(o.slice(offset, size).firstPoison())]
	}
	return m.intern(Origin{m.current(), "it reads memory that holds no value"}) | 1
}

func (m *Machine) pointerIn(o *Object, offset uint64) *provenance {
	if o.pointers == nil || offset%m.pointerSize != 0 {
		return nil
	}
	return o.pointers[offset/m.pointerSize]
}

func (m *Machine) storePiece(p Cell, cells []Cell, width int, align uint64) {
	size := uint64(len(cells)/cellsFor(width)*width+7) / 8
	m.Charge(uint64(len(cells)))
	o, offset := m.reach(p, size, align, write)
	stored := o.slice(offset, size)
	stored.fill(0, 0)
	m.pack(stored, cells, width)
	if m.bigEndian {
		stored.reverse()
	}
	m.forgetPointers(o, offset, size)
	if from := cells[0].from; from != nil && offset%m.pointerSize == 0 {
		m.pointersOf(o)[offset/m.pointerSize] = from
	}
	if f := worst(0, cells); f.isPoison() {
		m.notePoison(o, offset, size, f)
	}
}

func (m *Machine) pointersOf(o *Object) []*provenance {
	if o.pointers == nil {
		n := o.Size/m.pointerSize + 1
		m.Hold(8 * n)
		if n <= uint64(len(o.fewPointers)) {
			o.pointers = o.fewPointers[:n]
		} else {
			o.pointers = make([]*provenance, n)
		}
	}
	return o.pointers
}

// forgetPointers is for bytes that are overwritten, of which there is at least one.
func (m *Machine) forgetPointers(o *Object, offset, size uint64) {
	if o.pointers != nil {
		clear(o.pointers[offset/m.pointerSize : (offset+size-1)/m.pointerSize+1])
	}
}

func (m *Machine) originsOf(o *Object) []flaw {
	if o.origins == nil {
		m.Hold(4 * o.Size)
		o.origins = make([]flaw, o.Size)
	}
	return o.origins
}

func (m *Machine) notePoison(o *Object, offset, size uint64, f flaw) {
	origins := m.originsOf(o)[offset:][:size]
	for i := range origins {
		origins[i] = f
	}
}

// Load reads a value of any type, at any alignment.
func (m *Machine) Load(t *llvm.Type, p Cell) []Cell {
	cells := make([]Cell, m.Cells(t))
	m.eachPiece(t, 0, 0, func(piece *llvm.Type, cell int, offset uint64) {
		to := cells[cell:][:m.Cells(piece)]
		m.loadPiece(to, m.Advance(p, offset), m.Width(piece), 1, piece.Kind() == llvm.PointerKind)
	})
	return cells
}

// Store writes a value of any type, at any alignment.
func (m *Machine) Store(t *llvm.Type, p Cell, cells ...Cell) {
	m.eachPiece(t, 0, 0, func(piece *llvm.Type, cell int, offset uint64) {
		m.storePiece(m.Advance(p, offset), cells[cell:][:m.Cells(piece)], m.Width(piece), 1)
	})
}

// Copy is memmove: it copies flaws and provenances too.
func (m *Machine) Copy(to, from Cell, size uint64) {
	if size == 0 {
		return
	}
	src, srcAt, whyPoison := m.reachToLoad(from, size, 1)
	if whyPoison != "" {
		m.Fill(to, m.Poison(whyPoison), size)
		return
	}
	dst, dstAt := m.reach(to, size, 1, write)
	m.Charge(size / bytesPerStep)
	if src.origins != nil && src.slice(srcAt, size).firstPoison() >= 0 {
		copy(m.originsOf(dst)[dstAt:], src.origins[srcAt:][:size])
	}
	dst.slice(dstAt, size).copyFrom(src.slice(srcAt, size))

	each := m.pointerSize
	head := (each - dstAt%each) % each // the bytes before the first whole pointer
	if src.pointers == nil || srcAt%each != dstAt%each || size < head+each {
		m.forgetPointers(dst, dstAt, size)
		return
	}
	whole := (size - head) / each
	copy(m.pointersOf(dst)[(dstAt+head)/each:], src.pointers[(srcAt+head)/each:][:whole])
	if head > 0 {
		m.forgetPointers(dst, dstAt, head)
	}
	if done := head + whole*each; done < size {
		m.forgetPointers(dst, dstAt+done, size-done)
	}
}

// CopyApart is memcpy. As in LLVM, the two may be the same bytes.
func (m *Machine) CopyApart(to, from Cell, size uint64) {
	m.Copy(to, from, size)
	if distance := max(to.Bits, from.Bits) - min(to.Bits, from.Bits); 0 < distance && distance < size {
		m.Stopf(Undefined, "a copy between bytes that overlap")
	}
}

// CheckReadable stops unless some bytes may be read.
func (m *Machine) CheckReadable(p Cell, size uint64) {
	if size > 0 {
		m.reach(p, size, 1, read)
	}
}

// Fill is memset.
func (m *Machine) Fill(to, with Cell, size uint64) {
	if size == 0 {
		return
	}
	o, offset := m.reach(to, size, 1, write)
	m.Charge(size / bytesPerStep)
	m.forgetPointers(o, offset, size)
	if with.IsPoison() {
		m.notePoison(o, offset, size, with.flaw)
		o.slice(offset, size).fill(0xff, 0xff)
	} else {
		o.slice(offset, size).fill(byte(with.Bits), byte(with.Undef()))
	}
}

// undefinedByte is for Fill.
var undefinedByte = Cell{undef: 0xff, flaw: 1}

// Read returns bytes that the program shows or decides by, so all must be defined. They are valid until its next step.
func (m *Machine) Read(p Cell, size uint64) []byte {
	if size == 0 {
		return nil
	}
	o, offset := m.reach(p, size, 1, read)
	m.Charge(size / bytesPerStep)
	if o.state == dormant {
		m.Observed(m.Poison(outsideLifetime), "a use of")
	}
	stored := o.slice(offset, size)
	if stored.firstFlaw() >= 0 {
		m.Observed(Cell{undef: 0xff, flaw: m.flawIn(o, offset, size, stored.firstPoison() >= 0)}, "a use of")
	}
	return stored.data
}

// ReadUntil returns the bytes before the first that equals end, or limit bytes if none of those does.
func (m *Machine) ReadUntil(p Cell, end byte, limit uint64) []byte {
	if limit == 0 {
		return nil
	}
	o, offset := m.reach(p, 1, 1, read)
	n := uint64(0)
	for n < limit && offset+n < o.Size && o.shadow[offset+n] == 0 && o.data[offset+n] != end {
		n++
	}
	m.Charge(n / 4)
	return m.Read(p, min(n+1, limit))[:n]
}

// Write stores defined bytes.
func (m *Machine) Write(p Cell, data []byte) {
	if size := uint64(len(data)); size > 0 {
		o, offset := m.reach(p, size, 1, write)
		m.Charge(size / bytesPerStep)
		m.forgetPointers(o, offset, size)
		copy(o.data[offset:], data)
		clear(o.shadow[offset:][:size])
	}
}
