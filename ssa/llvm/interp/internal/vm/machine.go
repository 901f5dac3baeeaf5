// Package vm runs LLVM IR, and stops at undefined behaviour.
//
// A function is lowered, when it is first called, to a flat list of steps on numbered registers.
// A register holds one [Cell]. Vectors and aggregates take several, and are handled lane by
// lane, so that few steps know more than scalars. What the IR promises of a value becomes a
// step that checks it; what it promises of a call is a contract, which each access consults.
//
// Every stop is a panic with a *[Stop], which [Machine.Guard] turns into an error.
package vm

import (
	"context"
	"math"
	"math/rand/v2"
	"strings"

	"github.com/idom-go/idom/ssa/llvm"
)

// Config sets up a machine.
type Config struct {
	Steps  int64 // zero is no bound
	Memory int64
	// Seed picks among the behaviours that the LangRef allows: addresses, frozen values and the like.
	Seed      uint64
	Suspicion Suspicion
	// Function returns the code of a function that the module only declares, or nil.
	Function func(*llvm.Symbol) Native
	// Variable gives contents to a variable that the module only declares, and reports whether it has.
	Variable func(s *llvm.Symbol, address Cell) bool
}

// A Machine is the state of one program. It only reads its module.
type Machine struct {
	Config
	Module *llvm.Module
	Layout *llvm.DataLayout
	// Volatile counts the bytes of volatile reads and writes.
	Volatile [2]uint64

	pointerSize uint64
	addressMask uint64
	bigEndian   bool
	varargs     convention
	choices     *rand.Rand // nil without a seed

	globals, heap, stack region
	clock                uint64 // orders the births of objects and of calls
	held                 int64  // bytes, of all that the bound on memory counts
	remains              remains

	addresses     map[*llvm.Symbol]Cell
	labels        map[*llvm.Block]Cell
	uninitialised []*Object
	shapes        map[*llvm.Type]shape
	sizes         map[*llvm.Type]uint64 // of aggregates
	origins       []Origin
	originIndex   map[Origin]flaw
	latest        map[accessed][2]*llvm.Value // read and write, under a suspicion

	top     *frame
	nesting int // of Go's own calls of the machine

	ctx   context.Context
	fuel  int64 // the steps until the next look at the bounds
	spent int64 // counting the fuel
}

// New returns a machine for a module that verifies.
func New(module *llvm.Module, config Config) *Machine {
	layout := module.Layout()
	pointerBits := min(layout.Bits(module.PtrType()), 64)
	m := &Machine{
		Config: config, Module: module, Layout: layout,
		pointerSize: (pointerBits + 7) / 8,
		addressMask: math.MaxUint64 >> (64 - pointerBits),
		bigEndian:   layout.BigEndian(),
		varargs:     conventionOf(module.Triple()),
		addresses:   map[*llvm.Symbol]Cell{},
		labels:      map[*llvm.Block]Cell{},
		shapes:      map[*llvm.Type]shape{},
		sizes:       map[*llvm.Type]uint64{},
		origins:     make([]Origin, 1),
		originIndex: map[Origin]flaw{},
		top:         &frame{},
		ctx:         context.Background(),
	}
	const mostMemory = max(math.MaxInt>>17, math.MaxInt32) // beyond which make would panic
	m.Memory = min(m.Memory, mostMemory)
	if config.Seed != 0 {
		m.choices = rand.New(rand.NewPCG(config.Seed, 0))
	}
	m.top.limits.any = config.Suspicion != Trusting
	m.divideAddresses(pointerBits)
	return m
}

// PointerSize returns the bytes of a pointer, and of C's size_t.
func (m *Machine) PointerSize() uint64 { return m.pointerSize }

// IsWindows reports whether the module is for Windows, where C's long has 32 bits.
func (m *Machine) IsWindows() bool { return strings.Contains(m.Module.Triple(), "windows") }

// Spent returns the steps that the latest outermost [Machine.Guard] has taken.
func (m *Machine) Spent() int64 { return m.spent - m.fuel }

// Charge counts work against the bound on steps.
func (m *Machine) Charge(steps uint64) {
	if m.fuel -= int64(min(steps, 1<<50)); m.fuel < 0 {
		m.refuel()
	}
}

// bytesPerStep is how much memory takes about as long to fill as one step does.
const bytesPerStep = 32

func (m *Machine) refuel() {
	const tank = 1 << 16
	m.spent, m.fuel = m.Spent(), 0
	if m.Steps > 0 && m.spent > m.Steps {
		m.Stopf(OutOfSteps, "the program has not ended after %d steps", m.Steps)
	}
	if err := m.ctx.Err(); err != nil {
		m.Fail(err)
	}
	if m.remains.recent > uint64(m.Memory)/4 {
		m.countRemains()
	}
	if m.fuel = tank; m.Steps > 0 {
		m.fuel = min(tank, m.Steps-m.spent)
	}
	m.spent += m.fuel
}

// Hold counts bytes against the bound on memory. Call it before they are allocated.
func (m *Machine) Hold(bytes uint64) {
	if bytes > uint64(m.Memory-m.held) {
		m.Stopf(OutOfMemory, "the program needs more than %d bytes of memory", m.Memory)
	}
	m.held += int64(bytes)
}

// Release undoes Hold.
func (m *Machine) Release(bytes uint64) { m.held -= int64(bytes) }

// choose returns zero without a seed, then all ones, and with later seeds anything.
func (m *Machine) choose() uint64 {
	switch m.Seed {
	case 0:
		return 0
	case 1:
		return math.MaxUint64
	}
	return m.choices.Uint64()
}
