package trial

import (
	"cmp"
	"context"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/libc"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/vm"
)

// A Subject is a function to be called, as the input has it.
// The same calls can then be made in any version of its module.
type Subject struct {
	Symbol    *llvm.Symbol
	constants []uint64       // that its body has, and so may well test for
	globals   []*llvm.Symbol // the variables that others can see, and that it may reach
}

// Subjects returns the functions that code outside the module can call.
func Subjects(m *llvm.Module) (subjects []*Subject) {
	for _, s := range m.Symbols() {
		isOpen := !s.Linkage().IsLocal() && s.Linkage() != llvm.LinkageAvailableExternally && !s.IsUnnamed()
		if isOpen && s.Func() != nil && s.Attrs()&(llvm.Naked|llvm.PresplitCoroutine) == 0 {
			subjects = append(subjects, &Subject{s, constantsOf(s.Func()), globalsOf(s)})
		}
	}
	return subjects
}

func constantsOf(f *llvm.Func) (constants []uint64) {
	note := func(c *llvm.Value) {
		if n, ok := c.Int64(); ok {
			constants = append(constants, uint64(n))
		}
	}
	for v := range f.Instrs() {
		for _, operand := range v.Operands() {
			note(operand)
		}
		for i := 0; v.Op() == llvm.Switch && i < v.NumCases(); i++ {
			c, _ := v.Case(i)
			note(c)
		}
	}
	return constants
}

func globalsOf(s *llvm.Symbol) (globals []*llvm.Symbol) {
	const maxSymbols = 200
	found, isFound := []*llvm.Symbol{s}, map[*llvm.Symbol]bool{s: true}
	for i := 0; i < len(found); i++ {
		for _, next := range found[i].Needs() {
			if !isFound[next] && len(found) < maxSymbols {
				found, isFound[next] = append(found, next), true
			}
		}
		g := found[i]
		isVisible := g.Linkage() == llvm.LinkageExternal && !g.IsUnnamed()
		if isVisible && g.Kind() == llvm.GlobalVar && !g.Properties().Constant {
			globals = append(globals, g)
		}
	}
	return globals
}

// A world is all that a function meets in one call. It follows from the subject and the number of the trial.
type world struct {
	*vm.Machine
	*Behaviour
	subject *Subject
	seed    uint64
	library *libc.Library

	names      map[*vm.Object]string
	shared     []*vm.Object // that an unknown function can reach
	buffers    []*vm.Object // that the caller can
	results    map[uint64]vm.Cell
	hasStarted bool // the function has been called
}

// Call makes the call with some number in a version of the subject's module.
// It returns nil if that lacks the function.
func (s *Subject) Call(ctx context.Context, m *llvm.Module, number int, config vm.Config) *Behaviour {
	callee := m.Lookup(s.Symbol.Name())
	if callee == nil || callee.Func() == nil {
		return nil
	}
	w := &world{Behaviour: new(Behaviour), subject: s, names: map[*vm.Object]string{}, results: map[uint64]vm.Cell{}}
	w.seed = mix(uint64(number), s.Symbol.Name())
	w.library = libc.New(nil, &w.Output, &w.Output)
	config.Function, config.Variable = w.function, w.variable
	w.Machine = vm.New(m, config)
	w.library.Attach(w.Machine)

	var args []vm.Typed
	var result []vm.Cell
	w.Behaviour.Stop = w.Guard(ctx, func() {
		w.findGlobals()
		args = w.arguments(callee)
		w.hasStarted = true
		result = w.Machine.Call(w.Address(callee), callee.Type().Result(), args...)
	})
	w.Behaviour.Steps, w.Behaviour.Volatile = w.Spent(), w.Machine.Volatile
	if stop := w.Behaviour.Stop; stop == nil || stop.Reason == vm.Unwound {
		if failure := w.Guard(ctx, func() { w.noteEnd(args, callee.Type().Result(), result) }); failure != nil {
			w.Behaviour.Stop = failure
		}
		w.Behaviour.Steps += w.Spent()
	}
	w.library.Flush() // an Output takes anything
	w.Behaviour.Size += uint64(len(w.Output.start))
	return w.Behaviour
}

func mix(seed uint64, parts ...any) uint64 {
	h := fnv.New64a()
	fmt.Fprintln(h, seed, parts)
	return h.Sum64()
}

// dice returns the numbers for one purpose, which do not depend on what else has been asked for.
func (w *world) dice(purpose ...any) dice {
	return dice{rand.New(rand.NewPCG(w.seed, mix(0, purpose...))), w.subject.constants}
}

func (w *world) findGlobals() {
	for _, g := range w.subject.globals {
		var o *vm.Object
		if s := w.Module.Lookup(g.Name()); s != nil && s.Kind() == llvm.GlobalVar && !g.IsDeclaration() {
			o = w.ObjectOf(w.Address(s))
		} else if g.Type().Sized() { // a declaration goes with its last use, and the variable stays
			o = w.declared(g, s)
		}
		if o != nil {
			w.names[o] = g.String()
			w.shared, w.buffers = append(w.shared, o), append(w.buffers, o)
		}
	}
}

// declared returns the variable that g is in the input, and that s, which may be nil, is here.
func (w *world) declared(g, s *llvm.Symbol) *vm.Object {
	if s != nil {
		return w.ObjectOf(w.Address(s))
	}
	layout := g.Module().Layout()
	o := w.Allocate(vm.Global, layout.Size(g.Type()), cmp.Or(g.Properties().Align, layout.Align(g.Type())))
	w.variable(g, o.Pointer())
	return o
}

func (w *world) variable(s *llvm.Symbol, address vm.Cell) bool {
	if original := w.subject.Symbol.Module().Lookup(s.Name()); original != nil && !original.IsDeclaration() {
		return false
	}
	if s.Module() != w.Module || !w.library.Variable(s, address) {
		watched := w.buffers
		w.fill(w.ObjectOf(address), w.dice(s.Name()), 1)
		if !slices.ContainsFunc(w.subject.globals, func(g *llvm.Symbol) bool { return g.Name() == s.Name() }) {
			w.buffers = watched // another version of the module may lack the variable, and so what it points to
		}
	}
	return s.Type().Sized()
}

// arguments makes them up from the subject, since a pass may have changed the callee's attributes.
func (w *world) arguments(callee *llvm.Symbol) (args []vm.Typed) {
	params := w.subject.Symbol.Func().Params()
	if len(params) != len(callee.Type().Fields()) {
		w.Stopf(vm.Undefined, "%v has changed its type", callee)
	}
	var shown []string
	var pointers []vm.Cell
	for i, t := range callee.Type().Fields() {
		d, attrs := w.dice("argument", i), w.subject.Symbol.ParamAttrs(i)
		cells := w.value(t, d, func() vm.Cell {
			switch name := fmt.Sprint("buffer", i); {
			case isCalled(params[i]):
				return w.NewNative(name, w.unknown)
			case len(pointers) > 0 && !attrs.Has("noalias") && d.oneIn(3):
				return w.Advance(pointers[d.IntN(len(pointers))], 4*uint64(d.IntN(3)))
			case d.oneIn(10):
				return vm.Cell{}
			default:
				p := w.newBuffer(name, d, attrs, 2)
				if o := w.ObjectOf(p); attrs.Has("noalias") {
					w.buffers = append(w.buffers, o)
				} else {
					w.shared, w.buffers, pointers = append(w.shared, o), append(w.buffers, o), append(pointers, p)
				}
				return p
			}
		})
		if !attrs.Has("noundef") && d.oneIn(16) {
			for j := range cells {
				cells[j] = w.Poison("it is an argument that the check has made poison")
			}
		}
		args = append(args, vm.Typed{Type: t, Cells: cells})
		shown = append(shown, show(w.look(args[i])))
	}
	w.Behaviour.Call = callee.String() + "(" + strings.Join(shown, ", ") + ")"
	return args
}

func isCalled(param *llvm.Value) bool {
	for user, operand := range param.Uses() {
		if user.Op().IsCall() && operand == 0 {
			return true
		}
	}
	return false
}

func show(values []seen) string {
	if len(values) == 1 {
		return values[0].String()
	}
	return fmt.Sprint(values[:min(len(values), 8)])
}

func (w *world) noteEnd(args []vm.Typed, t *llvm.Type, result []vm.Cell) {
	end := event{what: w.ending()}
	if w.Behaviour.Stop == nil {
		end.views = append(end.views, view{"the result", w.look(vm.Typed{Type: t, Cells: result})})
	}
	isDead := map[*vm.Object]bool{}
	for i, arg := range args {
		attrs := w.subject.Symbol.ParamAttrs(i)
		dies := attrs.Has("dead_on_return") || attrs.Has("dead_on_unwind") && w.Behaviour.Stop != nil
		if dies && arg.Type.Kind() == llvm.PointerKind {
			isDead[w.ObjectOf(arg.Cells[0])] = true
		}
	}
	for _, o := range w.buffers {
		if !isDead[o] {
			end.views = append(end.views, view{w.names[o], w.contents(o)})
		}
	}
	w.events = append(w.events, end)
}
