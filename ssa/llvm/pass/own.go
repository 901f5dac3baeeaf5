package pass

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// A Pass is a pass of the caller's own, for [ParseWith]. It has either Func or Module.
type Pass struct {
	_ struct{} // literals must name their fields, so that more can be added

	Name string
	// Func transforms one function. It runs on several goroutines at once, on the
	// terms of [llvm.Module.EachFunc].
	Func func(*llvm.Func, *Report) error
	// Required makes Func run on functions marked optnone or naked too, which it
	// otherwise skips. Instrumentation and analyses need it, since clang -O0 marks every
	// function optnone. Func must add no code to one that is [llvm.Naked].
	Required bool
	// CalleesFirst makes Func meet a function after those that it calls, so that
	// [llvm.Value.FinishedCallee] gives their bodies.
	CalleesFirst bool
	// Module transforms the whole module, while nothing else runs.
	Module func(*llvm.Module, *Report) error
}

// A Report takes what a pass has to tell. It is valid until the pass returns.
type Report struct{ c *work.Context }

// Count adds n to a figure that [Pipeline.WriteStats] shows, such as "calls removed".
func (r *Report) Count(what string, n int) { r.c.Effort.CountOther(what, n) }

// Warnf adds to [Pipeline.Warnings] something that the pass has left undone at an instruction.
func (r *Report) Warnf(at *llvm.Value, format string, args ...any) { r.c.Warnf(at, format, args...) }

// tableWith returns the caller's passes followed by this package's.
func tableWith(own []Pass) ([]pass, error) {
	var table []pass
	for _, p := range own {
		switch {
		case p.Name == "" || strings.ContainsAny(p.Name, ",()<> \t\n"):
			return nil, fmt.Errorf("%q cannot be the name of a pass", p.Name)
		case slices.ContainsFunc(table, func(other pass) bool { return other.Name == p.Name }):
			return nil, fmt.Errorf("two passes are called %q", p.Name)
		case (p.Func == nil) == (p.Module == nil):
			return nil, fmt.Errorf("pass %q needs either Func or Module", p.Name)
		}
		entry := pass{Info: Info{Name: p.Name}, required: p.Required, own: &p}
		if p.Module != nil {
			entry.scope = wholeModule
		} else if p.CalleesFirst {
			entry.scope = calleesFirst
		}
		table = append(table, entry)
	}
	return append(table, passes...), nil
}
