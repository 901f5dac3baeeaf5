package interp

import (
	"bytes"
	"fmt"

	"github.com/idom-go/idom/ssa/llvm/interp/internal/vm"
)

// A Pointer is an address in one machine, and knows the object that it came from. The zero Pointer is null.
type Pointer struct {
	cell    vm.Cell
	machine *Machine
}

// Address returns p as a number.
func (p Pointer) Address() uint64 { return p.cell.Bits }

// Add returns p moved by some bytes.
func (p Pointer) Add(offset int) Pointer {
	if p.machine != nil {
		p.cell = p.machine.vm.Advance(p.cell, uint64(offset))
	}
	return p
}

// String returns the address in hexadecimal.
func (p Pointer) String() string { return fmt.Sprintf("%#x", p.Address()) }

func (m *Machine) pointer(c vm.Cell) Pointer {
	if c.Bits == 0 {
		return Pointer{}
	}
	return Pointer{c, m}
}

func (m *Machine) cellOf(p Pointer) vm.Cell {
	if p.machine != nil && p.machine != m {
		m.vm.Fail(fmt.Errorf("the pointer %v is of another machine", p))
	}
	return p.cell
}

// Alloc returns a copy of data in the machine's heap. The program may free it.
func (m *Machine) Alloc(data []byte) (p Pointer, err error) {
	stop := m.guard(m.ctx, func() { p = m.pointer(m.alloc(data)) })
	return p, errorOf(stop)
}

func (m *Machine) alloc(data []byte) vm.Cell {
	p := m.vm.Allocate(vm.Heap, uint64(len(data)), 16).Pointer()
	m.vm.Write(p, data)
	return p
}

// Global returns the address of a variable or a function, by its name.
func (m *Machine) Global(name string) (p Pointer, err error) {
	s := m.vm.Module.Lookup(name)
	if s == nil {
		return p, fmt.Errorf("%s: there is no @%s", m.vm.Module.Name(), name)
	}
	stop := m.guard(m.ctx, func() { p = m.pointer(m.vm.Address(s)) })
	return p, errorOf(stop)
}

// Read returns a copy of n bytes. It is an [*Error] if the program could not read them, or if any is not defined.
func (m *Machine) Read(p Pointer, n int) (data []byte, err error) {
	stop := m.guard(m.ctx, func() { data = bytes.Clone(m.vm.Read(m.cellOf(p), uint64(n))) })
	return data, errorOf(stop)
}

// ReadString is [Machine.Read] for a string of C's, and leaves out the final zero.
func (m *Machine) ReadString(p Pointer) (text string, err error) {
	stop := m.guard(m.ctx, func() { text = string(m.vm.ReadUntil(m.cellOf(p), 0, ^uint64(0))) })
	return text, errorOf(stop)
}

// Write stores bytes. It is an [*Error] if the program could not.
func (m *Machine) Write(p Pointer, data []byte) error {
	return errorOf(m.guard(m.ctx, func() { m.vm.Write(m.cellOf(p), data) }))
}
