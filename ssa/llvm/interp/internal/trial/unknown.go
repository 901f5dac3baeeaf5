package trial

import (
	"fmt"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/vm"
)

func (w *world) function(s *llvm.Symbol) vm.Native {
	if original := w.subject.Symbol.Module().Lookup(s.Name()); original != nil && !original.IsDeclaration() {
		return nil // a pass has dropped a copy of its body
	}
	if native := w.library.Function(s); native != nil {
		return native
	}
	return w.unknown
}

// unknown stands for a function outside the module, and does some of what its attributes allow.
//
// A call that may leave a trace is an event, and what it does follows from its place among the events.
// A pass may drop, repeat or move any other call, so what that does follows from its arguments.
func (w *world) unknown(c *vm.Invocation) {
	const effort = 200 // steps, as all this is slow beside an instruction
	w.Charge(effort)
	may := c.Freedoms()
	seen := w.observe(c, may)
	purpose, isFlawed := []any{len(w.events)}, false
	if may.Write || may.WriteHidden || !may.Return {
		w.events = append(w.events, event{"calls " + c.Name(), seen})
	} else {
		purpose, isFlawed = digest(c.Name(), seen)
	}
	// Each decision has its own dice, or an attribute that a pass has inferred would change the others.
	key := mix(0, purpose...)
	w.scribble(c, may, key, isFlawed)
	switch {
	case may.Unwind && may.Write && w.dice(key, "throws").oneIn(8):
		w.Throw(w.pointerFor("an exception", w.dice("exception")))
	case !may.Return:
		w.Exit(0, c.Name())
	}
	d := w.dice(key, "result")
	copy(c.Result.Cells, w.value(c.Result.Type, d, func() vm.Cell {
		return w.pointerFor(fmt.Sprint("a result of ", c.Name(), key%1000), d)
	}))
	for i := 0; isFlawed && i < len(c.Result.Cells); i++ {
		c.Result.Cells[i] = w.Poison("its callee has been given a value that is not defined")
	}
	for i, arg := range c.Args() {
		if _, _, isReturned := c.ArgFreedoms(i); isReturned && arg.Type == c.Result.Type {
			copy(c.Result.Cells, arg.Cells)
		}
	}
}

func (w *world) pointerFor(name string, d dice) vm.Cell {
	key := mix(0, name)
	if _, ok := w.results[key]; !ok {
		w.results[key] = w.newBuffer(name, w.dice(name), nil, 0)
	}
	return pick(d, w.results[key], w.results[key], w.results[key], vm.Cell{})
}

// observe returns the arguments of a call, and the memory that it may read.
func (w *world) observe(c *vm.Invocation, may vm.Freedoms) (views []view) {
	for i, arg := range c.Args() {
		what := fmt.Sprint("argument ", i+1)
		views = append(views, view{what, w.look(arg)})
		if mayRead, _, _ := c.ArgFreedoms(i); mayRead && arg.Type.Kind() == llvm.PointerKind {
			views = append(views, view{"the memory at " + what, w.contentsFrom(arg.Cells[0])})
		}
	}
	for _, o := range w.shared {
		if may.Read {
			views = append(views, view{w.names[o], w.contents(o)})
		}
	}
	return views
}

func (w *world) contentsFrom(p vm.Cell) []seen {
	o := w.ObjectOf(p)
	if !p.IsDefined() || o == nil || !o.IsWritable() || p.Bits-o.Base > o.Size {
		return nil
	}
	return w.contents(o)[p.Bits-o.Base:]
}

// digest returns what a call without a trace depends on: the start of all that it sees.
func digest(name string, views []view) (purpose []any, isFlawed bool) {
	purpose = append(purpose, name)
	for _, v := range views {
		if len(v.values) > 0 {
			first := v.values[0]
			purpose, isFlawed = append(purpose, first), isFlawed || first.kind == poison || first.undef != 0
		}
	}
	return purpose, isFlawed
}

// scribble changes a byte here and there, so that a load which is moved across the call shows.
func (w *world) scribble(c *vm.Invocation, may vm.Freedoms, key uint64, isFlawed bool) {
	change := func(p vm.Cell, d dice) {
		x := vm.Int(d.integer(8))
		if isFlawed {
			x = w.Poison("a callee has been given a value that is not defined")
		}
		o := w.ObjectOf(p)
		isWritable := o != nil && o.IsWritable() && p.Bits-o.Base < o.Size
		if isWritable && (isFlawed || d.oneIn(2)) && !w.HoldsPointerAt(p) {
			w.Fill(p, x, 1)
		}
	}
	for i, arg := range c.Args() {
		if _, mayWrite, _ := c.ArgFreedoms(i); mayWrite && arg.Type.Kind() == llvm.PointerKind {
			// A pass may put any pointer in place of one that is not defined, and the callee would write there.
			w.Observed(arg.Cells[0], "an unknown function that may write through")
			change(arg.Cells[0], w.dice(key, i))
		}
	}
	for _, o := range w.shared {
		if may.Write {
			change(o.Pointer(), w.dice(key, w.names[o]))
		}
	}
}
