package vm

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
)

// A frame is a call under way. The one at the bottom stands for Go.
type frame struct {
	fn     *function
	regs   []Cell // a native function has only its arguments there
	next   int    // the step
	caller *frame
	depth  int
	born   uint64
	result []Cell // where that goes

	contract *contract
	limits   limits
	loans    []*loan
	objects  int  // of the stack, that belong to its callers
	isInTail bool // it is making a call marked tail
	varargs  varargs
	// returned is the argument that is marked so, if mustReturn is set.
	returned   Cell
	mustReturn bool
	thrown     Cell // the exception that its landing pad is to get
}

func (f *frame) current() *llvm.Value {
	if f.fn == nil || len(f.fn.steps) == 0 {
		return nil
	}
	return f.fn.steps[max(f.next-1, 0)].at
}

const (
	// maxDepth is more than a native stack of 8 MiB can hold, at 16 bytes for a call.
	maxDepth = 1 << 20
	// maxNesting bounds how often Go's own stack comes back to the machine, as through qsort.
	maxNesting    = 2000
	frameOverhead = 400
	cellSize      = 32
	maxSpare      = 64 // frames of one function
)

func (m *Machine) nest() {
	if m.nesting++; m.nesting > maxNesting {
		m.Stopf(OutOfMemory, "callbacks or constants nest more than %d deep", maxNesting)
	}
}

// functionAt returns what a call through p calls.
func (m *Machine) functionAt(p Cell) *function {
	address := m.Defined(p, "a call through")
	o := m.ObjectOf(p)
	switch {
	case address == 0:
		m.Stopf(Undefined, "a call through a null pointer")
	case o == nil || o.fn == nil || o.Base != address:
		m.Stopf(Undefined, "a call of an address that is not that of a function")
	}
	return o.fn
}

func (m *Machine) call(site *callSite, r []Cell) {
	fn := site.known
	if fn == nil {
		fn = m.functionAt(r[site.callee])
	}
	m.enter(site, fn, r, r[site.result:][:site.cells])
}

// enter starts a call, and finishes it if the callee is native. The arguments are in r.
func (m *Machine) enter(site *callSite, fn *function, r, result []Cell) {
	if site.fitted != fn {
		m.fit(site, fn)
	}
	caller := m.top
	if caller.depth >= maxDepth {
		m.Stopf(OutOfMemory, "calls nest more than %d deep", maxDepth)
	}
	f := m.newFrame(fn)
	m.passArguments(f, site, r)
	m.clock++
	f.next, f.born, f.result, f.contract, f.objects = 0, m.clock, result, site.joint, len(m.stack.objects)
	f.caller, f.depth, f.limits, f.varargs = caller, caller.depth+1, caller.limits, varargs{}
	f.mustReturn, m.top = false, f
	fn.active++
	m.copyByValue(f, site)
	switch {
	case site.forwards:
		f.varargs = caller.varargs
	case fn.typ.Variadic() && fn.native == nil:
		m.passVariadic(f, site, r)
	}
	if site.replaces && fn.native == nil && len(m.stack.objects) == f.objects && !site.forwards {
		m.replaceCaller(f)
	} else if site.isTail && f.objects > caller.objects {
		caller.isInTail, f.limits.any = true, true
	}
	if f.contract != nil {
		m.impose(f, site)
	}
	if fn.native != nil {
		m.callNative(f, site)
	}
}

// replaceCaller makes a guaranteed tail call take no stack. What the caller has promised is no longer checked.
func (m *Machine) replaceCaller(f *frame) {
	old := f.caller
	f.caller, f.depth, f.result, f.objects, f.limits = old.caller, old.depth, old.result, old.objects, old.caller.limits
	for _, l := range old.loans {
		l.terms.sparesLater = 0 // the call goes on, and may use them
	}
	m.retire(old)
}

func (m *Machine) newFrame(fn *function) *frame {
	if n := len(fn.spare); n > 0 {
		f := fn.spare[n-1]
		fn.spare = fn.spare[:n-1]
		return f
	}
	m.Hold(fn.frameSize())
	m.Charge(uint64(len(fn.initial)))
	fn.held += fn.frameSize()
	return &frame{fn: fn, regs: slices.Clone(fn.initial)}
}

func (fn *function) frameSize() uint64 { return frameOverhead + cellSize*uint64(len(fn.initial)) }

func (m *Machine) passArguments(f *frame, site *callSite, r []Cell) {
	args := site.args
	if f.fn.native == nil {
		args = args[:len(f.fn.typ.Fields())]
	} else {
		m.makeRoomFor(f, args)
	}
	passed := f.regs[:0]
	for i := range args {
		if a := &args[i]; a.cells == 1 {
			passed = append(passed, r[a.at])
		} else {
			passed = append(passed, r[a.at:][:a.cells]...)
		}
	}
	m.Charge(uint64(len(args)+len(passed)) / 8)
}

// makeRoomFor sizes the registers of a native function, which takes any arguments.
func (m *Machine) makeRoomFor(f *frame, args []argument) {
	var cells uint64
	for i := range args {
		cells += uint64(args[i].cells)
	}
	if has := uint64(cap(f.regs)); cells > has {
		m.Charge(cells)
		m.Hold(cellSize * (cells - has))
		f.regs = make([]Cell, cells)
	}
	f.regs = f.regs[:cells]
}

// fit prepares the callee, and checks that the site may call it.
func (m *Machine) fit(site *callSite, fn *function) {
	if !fn.isReady {
		m.prepare(fn)
	}
	m.Charge(uint64(len(site.args)))
	if cc := func(conv string) string { return convNames.Replace(conv) }; cc(site.conv) != cc(fn.conv) {
		m.Stopf(Undefined, "a call of %s with another calling convention than its own", fn.name)
	}
	// Targets let pass what C without prototypes does: more arguments, or a result that is ignored.
	params, result := fn.typ.Fields(), fn.typ.Result()
	fits := len(site.args) >= len(params) && (site.returns.Kind() == llvm.VoidKind || m.alike(site.returns, result))
	for i := 0; fits && i < len(params); i++ {
		fits = m.alike(site.args[i].typ, params[i])
	}
	if !fits && fn.native == nil {
		m.Stopf(Undefined, "a call of %s that does not fit its type, %.200v", fn.name, fn.typ)
	}
	site.fitted, site.joint = fn, site.contract.with(fn.contract)
}

// alike reports whether two types are passed in the same way.
func (m *Machine) alike(a, b *llvm.Type) bool {
	return a == b || a.Kind() == llvm.PointerKind && b.Kind() == llvm.PointerKind && m.Cells(a) == m.Cells(b)
}

func (m *Machine) prepare(fn *function) {
	switch s := fn.symbol; {
	case fn.native != nil:
	case s.IsDeclaration():
		m.Refuse("the function %s%s", fn.name, hintAt(s.Name()))
	case s.Func() == nil:
		m.Refuse("an instruction of %s", fn.name)
	default:
		m.lower(fn, s.Func())
	}
	if s := fn.symbol; s != nil {
		fn.contract = contractOf(s.FuncAttrs(), len(s.Type().Fields()), s.ParamAttrs)
	}
	fn.isReady = true
}

// ret returns from the top frame.
func (m *Machine) ret(result []Cell) {
	f := m.top
	if f.contract != nil {
		m.checkReturn(f, result)
	}
	m.Charge(uint64(len(result)) / 4)
	copy(f.result, result)
	m.pop()
}

func (m *Machine) pop() {
	f := m.top
	m.top = f.caller
	m.top.isInTail = false
	m.retire(f)
}

func (m *Machine) popTo(f *frame) {
	for m.top.depth > f.depth {
		m.pop()
	}
}

func (m *Machine) retire(f *frame) {
	m.popStack(f.objects)
	if len(f.loans) > 0 {
		m.endLoans(f)
	}
	fn := f.fn
	fn.active--
	if f.isInTail = false; len(fn.spare) < maxSpare {
		fn.spare = append(fn.spare, f)
	} else {
		m.Release(fn.frameSize())
		if fn.native != nil {
			m.Release(cellSize * uint64(cap(f.regs)))
		}
		fn.held -= fn.frameSize()
	}
}

// A Typed is a value with its type.
type Typed struct {
	Type  *llvm.Type
	Cells []Cell
}

// Call calls the function at p from Go. It returns a result of the given type.
func (m *Machine) Call(p Cell, returns *llvm.Type, args ...Typed) []Cell {
	fn, result := m.functionAt(p), make([]Cell, m.Cells(returns))
	site := &callSite{returns: returns, conv: fn.conv}
	var r []Cell
	for i, a := range args {
		arg := argument{typ: a.Type, at: reg(len(r)), cells: len(a.Cells)}
		if i < len(fn.typ.Fields()) {
			m.noteByValue(&arg, fn.symbol.ParamAttrs(i))
		}
		site.args, r = append(site.args, arg), append(r, a.Cells...)
	}
	m.invokeSite(site, fn, r, result)
	return result
}

// TypeOf returns the type of the function at p.
func (m *Machine) TypeOf(p Cell) *llvm.Type { return m.functionAt(p).typ }

func (m *Machine) invoke(fn *function, r, result []Cell) {
	m.invokeSite(&callSite{returns: fn.typ.Result()}, fn, r, result)
}

func (m *Machine) invokeSite(site *callSite, fn *function, r, result []Cell) {
	m.nest()
	base := m.top
	m.enter(site, fn, r, result)
	for m.top != base {
		m.catchJumps(base)
	}
	m.nesting--
}
