package vm

import (
	"cmp"
	"strings"

	"github.com/idom-go/idom/ssa/llvm"
)

// Front ends expand va_arg themselves, so the variadic arguments must lie as the target has them.

// A convention is how a target lays out its va_list.
type convention uint8

const (
	alignedSlots convention = iota // a pointer to the arguments, each at its own alignment
	packedSlots                    // the same, each aligned as a pointer is
	wasmSlots                      // aligned, but with a pointer in place of a byval argument
	systemV                        // x86-64: {i32 gp_offset, i32 fp_offset, ptr stack, ptr registers}
	aapcs                          // AArch64: {ptr stack, ptr, ptr, i32 gr_offs, i32 vr_offs}
	unknownList
)

func conventionOf(triple string) convention {
	arch, rest, _ := strings.Cut(triple, "-")
	switch {
	case strings.Contains(rest, "windows"), len(arch) == 4 && strings.HasSuffix(arch, "86"):
		return packedSlots
	case strings.HasSuffix(rest, "x32"), arch == "s390x", arch == "powerpc", arch == "hexagon":
		return unknownList
	case strings.HasPrefix(arch, "wasm"):
		return wasmSlots
	case arch == "x86_64":
		return systemV
	case (strings.HasPrefix(arch, "aarch64") || arch == "arm64") && !strings.Contains(rest, "apple"):
		return aapcs
	}
	return alignedSlots
}

// System V saves six general registers and then eight vector ones.
const (
	generalEnd = 6 * 8
	vectorEnd  = generalEnd + 8*16
)

// varargs is the state of a va_list. Only System V has more than the stack.
type varargs struct {
	stack, registers Cell
	general, vector  uint64 // the offsets of the next registers
}

// nextPlace returns where the next argument is, and moves past it.
func (m *Machine) nextPlace(v *varargs, t *llvm.Type, isByValue bool, align uint64) Cell {
	size, slot := m.sizeOf(t), m.pointerSize
	if m.varargs == systemV && !isByValue && size <= 16 {
		offset, end, takes := &v.general, uint64(generalEnd), (size+7)&^7
		if t.Kind() == llvm.FloatKind || t.Kind() == llvm.VectorKind {
			offset, end, takes = &v.vector, vectorEnd, 16
		}
		if t.Bits() != 80 && *offset+takes <= end {
			*offset += takes
			return m.Advance(v.registers, *offset-takes)
		}
	}
	if align = max(align, slot); m.varargs == packedSlots {
		align = slot
	}
	p := m.Advance(v.stack, -v.stack.Bits&(align-1))
	v.stack = m.Advance(p, (size+slot-1)/slot*slot)
	if m.bigEndian && size < slot {
		return m.Advance(p, slot-size)
	}
	return p
}

func (m *Machine) placeOf(v *varargs, a argument) Cell {
	if a.byval != nil && m.varargs != wasmSlots {
		return m.nextPlace(v, a.byval, true, a.align)
	}
	m.sizeOf(a.typ)
	return m.nextPlace(v, a.typ, false, m.Layout.Align(a.typ))
}

func (m *Machine) passVariadic(f *frame, site *callSite, r []Cell) {
	const maxAlign = 64
	named := len(f.fn.typ.Fields())
	m.Charge(uint64(len(site.args)))
	v := varargs{vector: generalEnd}
	for _, a := range site.args[:named] {
		m.placeOf(&v, a)
	}
	v.stack = Cell{}
	f.varargs = v
	for _, a := range site.args[named:] {
		m.placeOf(&v, a)
	}
	f.varargs.stack = m.Allocate(Stack, v.stack.Bits, maxAlign).Pointer()
	if m.varargs == systemV {
		f.varargs.registers = m.Allocate(Stack, vectorEnd, 16).Pointer()
	}
	v = f.varargs
	for _, a := range site.args[named:] {
		switch p := m.placeOf(&v, a); {
		case a.byval == nil:
			m.Store(a.typ, p, r[a.at:][:a.cells]...)
		case m.varargs == wasmSlots:
			m.Store(a.typ, p, m.copyOf(&a, r[a.at]))
		default:
			m.Copy(p, r[a.at], m.sizeOf(a.byval))
		}
	}
}

func (m *Machine) noteByValue(a *argument, attrs llvm.AttrList) {
	if byval, ok := attrs.Get("byval"); ok && byval.Type != nil && a.typ.Kind() == llvm.PointerKind {
		align, _ := attrs.Get("align")
		m.sizeOf(byval.Type)
		a.byval, a.align = byval.Type, cmp.Or(align.Int(), m.Layout.Align(byval.Type))
	}
}

// copyByValue gives the callee its own copies of the byval arguments that it names.
func (m *Machine) copyByValue(f *frame, site *callSite) {
	cell := 0
	for i := range min(len(site.args), len(f.fn.typ.Fields())) {
		a := &site.args[i]
		if a.byval != nil {
			f.regs[cell] = m.copyOf(a, f.regs[cell])
		}
		cell += a.cells
	}
}

func (m *Machine) copyOf(a *argument, original Cell) Cell {
	copied := m.Allocate(Stack, m.sizeOf(a.byval), a.align)
	m.Copy(copied.Pointer(), original, copied.Size)
	return copied.Pointer()
}

func (m *Machine) listSize() uint64 {
	switch m.varargs {
	case systemV:
		return 24
	case aapcs:
		return 32
	case unknownList:
		m.Refuse("the va_list of %s", m.Module.Triple())
	}
	return m.pointerSize
}

func (m *Machine) writeList(list Cell, v varargs) {
	i32, pointer := llvm.IntType(32), m.Module.PtrType()
	m.Fill(list, Cell{}, m.listSize()) // which tells AArch64 that no registers are left
	if m.varargs != systemV {
		m.Store(pointer, list, v.stack)
		return
	}
	m.Store(i32, list, Int(v.general))
	m.Store(i32, m.Advance(list, 4), Int(v.vector))
	m.Store(pointer, m.Advance(list, 8), v.stack)
	m.Store(pointer, m.Advance(list, 16), v.registers)
}

func (m *Machine) readList(list Cell) varargs {
	field := func(t *llvm.Type, offset uint64) Cell {
		c := m.Load(t, m.Advance(list, offset))[0]
		m.Defined(c, "a va_list that holds")
		return c
	}
	i32, pointer := llvm.IntType(32), m.Module.PtrType()
	if m.listSize(); m.varargs != systemV {
		return varargs{stack: field(pointer, 0)}
	}
	return varargs{field(pointer, 8), field(pointer, 16), field(i32, 0).Bits, field(i32, 4).Bits}
}

func (m *Machine) nextArgument(v *varargs, t *llvm.Type) []Cell {
	return m.Load(t, m.placeOf(v, argument{typ: t}))
}

// Arguments returns a reader of the va_list that a function such as vprintf has been passed.
func (m *Machine) Arguments(passed Cell) (next func(*llvm.Type) Cell) {
	v := varargs{stack: passed}
	if m.listSize() > m.pointerSize {
		v = m.readList(passed)
	}
	return func(t *llvm.Type) Cell { return m.nextArgument(&v, t)[0] }
}
