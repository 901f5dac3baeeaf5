package vm

import (
	"cmp"
	"strings"

	"github.com/idom-go/idom/ssa/llvm"
)

// A Native is a function written in Go. It may be called with any arguments, whatever it was declared with.
type Native func(c *Invocation)

// An Invocation is one call of a native function.
type Invocation struct {
	*Machine
	frame *frame
	site  *callSite
	// Result starts undefined.
	Result Typed
}

func (m *Machine) callNative(f *frame, site *callSite) {
	c := Invocation{m, f, site, Typed{site.returns, f.result}}
	if len(f.result) > 0 {
		m.undefine(f.result, site.returns, 0)
	}
	f.fn.native(&c)
	m.ret(f.result)
}

// Name returns the name of the function, with its @.
func (c *Invocation) Name() string { return c.frame.fn.name }

// NumArgs returns the number of arguments.
func (c *Invocation) NumArgs() int { return len(c.site.args) }

// Args returns the arguments.
func (c *Invocation) Args() []Typed {
	args, cells := make([]Typed, len(c.site.args)), c.frame.regs
	for i, a := range c.site.args {
		args[i], cells = Typed{a.typ, cells[:a.cells]}, cells[a.cells:]
	}
	return args
}

// Arg returns an argument that is a scalar of the given kind, and stops if the call has no such.
func (c *Invocation) Arg(i int, kind llvm.TypeKind) Cell {
	args := c.site.args
	if i >= len(args) || args[i].typ.Kind() != kind || args[i].cells != 1 {
		c.Stopf(Undefined, "a call of %s whose argument %d is missing or of the wrong type", c.Name(), i+1)
	}
	cell := 0
	for _, a := range args[:i] {
		cell += a.cells
	}
	return c.frame.regs[cell]
}

// ArgType returns the type of an argument that the call has.
func (c *Invocation) ArgType(i int) *llvm.Type { return c.site.args[i].typ }

// Pointer returns an argument that is a pointer.
func (c *Invocation) Pointer(i int) Cell { return c.Arg(i, llvm.PointerKind) }

// Uint returns an argument that is a defined integer.
func (c *Invocation) Uint(i int) uint64 {
	return c.Observed(c.Arg(i, llvm.IntKind), "an argument that is")
}

// Int is Uint, with the sign extended.
func (c *Invocation) Int(i int) int64 { return Signed(c.Uint(i), c.ArgType(i).Bits()) }

// Return sets a result that is a scalar. An integer is cut to its type.
func (c *Invocation) Return(x Cell) {
	if len(c.Result.Cells) == 1 && !isAggregate(c.Result.Type) {
		if x.Bits &= maskOf(c.Width(c.Result.Type)); c.Result.Type.Kind() != llvm.PointerKind {
			x.from = nil
		}
		c.Result.Cells[0] = x
	}
}

// ReturnInt is Return for a number.
func (c *Invocation) ReturnInt(x int64) { c.Return(Int(uint64(x))) }

// convNames makes the spellings of C's convention equal.
var convNames = strings.NewReplacer("ccc", "", "cc 0", "")

// hintAt says where a missing function comes from, if its name tells.
func hintAt(name string) string {
	switch {
	case strings.HasPrefix(name, "_ZN3std"), strings.HasPrefix(name, "_ZN4core"), strings.HasPrefix(name, "_R"):
		return ", of Rust's runtime"
	case strings.HasPrefix(name, "_Z"), strings.HasPrefix(name, "__cxa_"), strings.HasPrefix(name, "_Unwind_"):
		return ", of C++'s runtime or of another file"
	}
	return ""
}

// NewNative returns the address of a function that takes any arguments.
func (m *Machine) NewNative(name string, native Native) Cell {
	o := m.allocate(Code, 0, 4, nil)
	o.fn = &function{name: name, typ: m.Module.VariadicFuncType(llvm.VoidType()), native: native}
	return o.Pointer()
}

// Freedoms is what the attributes of a call leave its callee free to do.
type Freedoms struct {
	Read, Write    bool // memory other than that of its arguments
	WriteHidden    bool
	Return, Unwind bool
}

func (c *Invocation) contract() *contract { return cmp.Or(c.frame.contract, new(contract)) }

// Freedoms returns those of this call.
func (c *Invocation) Freedoms() Freedoms {
	k := c.contract()
	return Freedoms{
		Read: !k.spares[otherMemory].has(read), Write: !k.spares[otherMemory].has(write),
		WriteHidden: !k.spares[hiddenMemory].has(write),
		Return:      !k.noReturn, Unwind: !k.noUnwind,
	}
}

// ArgFreedoms reports whether the call may read and write through an argument, and whether it must return that.
func (c *Invocation) ArgFreedoms(i int) (mayRead, mayWrite, isReturned bool) {
	t := c.contract().termsAt(i)
	spares := t.spares | c.contract().spares[argumentMemory]
	return !spares.has(read), !spares.has(write), t.isReturned
}
