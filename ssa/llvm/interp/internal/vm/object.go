package vm

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
)

// An Object is one allocation. It lasts for as long as a pointer names it, so that a late access can be explained.
type Object struct {
	// What each access reads comes first, so that it shares two lines of the processor's cache.
	own        provenance // of the pointers to it that no call has lent
	Base, Size uint64
	bytes      // nil once it is freed
	state      state
	Kind       ObjectKind
	isWatched  bool          // it has watchers
	pointers   []*provenance // of the pointer at each multiple of a pointer's size; nil until one is stored

	// These hold the pointers and the bytes of most allocas and of small nodes.
	fewPointers [4]*provenance
	fewBytes    [48]byte

	origins  []flaw  // of each byte of poison; nil until one is stored
	watchers []*loan // the noalias arguments that point to it
	born     uint64
	written  uint64      // the clock at its latest write under a contract
	Maker    *llvm.Value // its alloca, its call of malloc or its symbol
	frame    *frame      // of one on the stack, while that lasts
	fn       *function
	label    *llvm.Block
	jump     *jumpPoint
}

// A provenance says what a pointer may be used for.
type provenance struct {
	object *Object
	loan   *loan // or nil
}

// An ObjectKind says where an object is.
type ObjectKind uint8

// The kinds of objects.
const (
	Global ObjectKind = iota
	Stack
	Heap
	Code
	Library // belongs to the C library, and no contract covers it
)

// A state says which accesses an object allows. Each allows fewer than the one before.
type state uint8

const (
	live state = iota
	readOnly
	dormant // on the stack, outside its lifetime markers
	freed
	absent // declared, and defined nowhere
)

// objectOverhead is about the memory of an Object, and of its place in a region.
const objectOverhead = 336

// A region is a range of addresses, which are handed out in order.
type region struct {
	start, next, end uint64
	objects          []*Object // by address
	freed            int       // of those
}

func (m *Machine) divideAddresses(pointerBits uint64) {
	eighth := uint64(1) << (min(pointerBits, 46) - 3)
	m.globals = region{start: eighth / 16, end: 2 * eighth}
	m.heap = region{start: 2 * eighth, end: 7 * eighth}
	m.stack = region{start: 7 * eighth, end: 8*eighth - 1}
	if m.Seed%2 == 1 { // so that a comparison of two addresses may come out otherwise
		m.globals, m.stack = m.stack, m.globals
	}
	for _, r := range []*region{&m.globals, &m.heap, &m.stack} {
		r.start += m.choose() % (eighth/4 + 1)
		r.next = r.start
	}
}

// place gives an object an address with just the alignment that was asked for, so that a claim of more
// is always false. A gap keeps the end of one object from being the start of the next.
func (m *Machine) place(r *region, o *Object, align uint64) {
	const gap = 16
	o.Base = (r.next+gap+m.choose()%64+align-1)&^(align-1) | align
	if m.Seed > 1 && m.choose()%2 == 0 {
		o.Base += align
	}
	if o.Base > r.end || o.Size > r.end-o.Base {
		m.Stopf(OutOfMemory, "the program has used up its addresses")
	}
	r.next, r.objects = o.Base+o.Size, append(r.objects, o)
}

// allocate returns a new object whose bytes are undefined.
func (m *Machine) allocate(kind ObjectKind, size, align uint64, maker *llvm.Value) *Object {
	m.Hold(2*min(size, 1<<60) + objectOverhead)
	m.Charge(size / bytesPerStep)
	m.clock++
	o := &Object{Size: size, Kind: kind, Maker: maker, born: m.clock}
	o.own.object = o
	both := o.fewBytes[:]
	if 2*size > uint64(len(both)) {
		both = make([]byte, 2*size)
	}
	o.data, o.shadow = both[:size:size], both[size:2*size]
	o.bytes.undefine()
	switch kind {
	case Stack:
		o.frame = m.top
		m.place(&m.stack, o, align)
	case Heap:
		m.place(&m.heap, o, align)
	default:
		m.place(&m.globals, o, align)
	}
	return o
}

func (m *Machine) destroy(o *Object) {
	m.Release(2*o.Size + objectOverhead + 8*uint64(len(o.pointers)) + 4*uint64(len(o.origins)))
	o.state, o.bytes, o.pointers, o.origins, o.frame = freed, bytes{}, nil, nil, nil
	clear(o.fewPointers[:])
	m.remains.recent += objectOverhead
}

// popStack frees all objects of the stack but the first n.
func (m *Machine) popStack(n int) {
	s := &m.stack
	if n >= len(s.objects) {
		return
	}
	for _, o := range s.objects[n:] {
		m.destroy(o)
	}
	clear(s.objects[n:])
	if s.objects, s.next = s.objects[:n], s.start; n > 0 {
		s.next = s.objects[n-1].Base + s.objects[n-1].Size
	}
}

// Pointer returns the address of o.
func (o *Object) Pointer() Cell { return Cell{Bits: o.Base, from: &o.own} }

// IsFreed reports whether o is gone.
func (o *Object) IsFreed() bool { return o.state == freed }

// IsWritable reports whether o may be written now.
func (o *Object) IsWritable() bool { return o.state == live }

// Allocate returns a new object whose bytes are undefined.
func (m *Machine) Allocate(kind ObjectKind, size, align uint64) *Object {
	return m.allocate(kind, size, align, m.current())
}

// Allocated returns the object that malloc has returned as p, and stops if there is none.
func (m *Machine) Allocated(p Cell, function string) *Object {
	m.Defined(p, function+" of")
	switch o := m.ObjectOf(p); {
	case o == nil:
		m.Stopf(Undefined, "%s of an address that is in no object", function)
	case o.Kind != Heap:
		m.Stopf(Undefined, "%s of %v, which is not from malloc", function, o)
	case o.state == freed:
		m.Stopf(Undefined, "%s of %v, which is freed already", function, o)
	case p.Bits != o.Base:
		m.Stopf(Undefined, "%s of an address inside %v", function, o)
	default:
		return o
	}
	return nil
}

// Free frees what malloc has returned.
func (m *Machine) Free(p Cell, function string) {
	o := m.Allocated(p, function)
	m.checkFreeing(p, o)
	m.destroy(o)
	if h := &m.heap; 2*h.freed > len(h.objects) {
		h.objects, h.freed = slices.DeleteFunc(h.objects, (*Object).IsFreed), 0
	} else {
		h.freed++
	}
}

// ObjectOf returns the object that a pointer is based on, or nil. One that was made
// from an integer may be used for whichever object its address is in.
func (m *Machine) ObjectOf(p Cell) *Object {
	if p.from != nil {
		return p.from.object
	}
	return m.objectAt(p.Bits)
}

func (m *Machine) objectAt(address uint64) *Object {
	for _, r := range []*region{&m.globals, &m.heap, &m.stack} {
		if address < r.start || address > r.end {
			continue
		}
		i, _ := slices.BinarySearchFunc(r.objects, address, func(o *Object, address uint64) int {
			return cmp.Compare(o.Base+o.Size, address)
		})
		if i < len(r.objects) && r.objects[i].Base <= address {
			return r.objects[i]
		}
	}
	return nil
}

// String describes o for a message.
func (o *Object) String() string {
	switch v := o.Maker; {
	case o.Kind == Heap:
		return fmt.Sprintf("a heap block of %d bytes", o.Size)
	case o.label != nil:
		return "the block " + o.label.String()
	case v == nil, o.Kind == Library:
		return fmt.Sprintf("an object of %d bytes", o.Size)
	case o.Kind == Stack && v.Op() == llvm.Alloca:
		return fmt.Sprintf("%v of %v (%d bytes)", v, v.Func().Symbol(), o.Size)
	case o.Kind == Stack:
		return fmt.Sprintf("an argument of %d bytes", o.Size)
	case o.Kind == Code || o.state == absent:
		return v.String()
	}
	return fmt.Sprintf("%v (%d bytes)", o.Maker, o.Size)
}
