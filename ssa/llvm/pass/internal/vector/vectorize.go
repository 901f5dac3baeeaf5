// Package vector is the loop vectoriser.
//
// A loop goes through three stages. legal.go decides whether its iterations may run side by side, with
// reduction.go for its phis and depend.go for its memory, and body.go describes one vector iteration as a
// list of steps. width.go chooses how many lanes those get. emit.go makes the blocks, and lanes.go the steps.
// Nothing changes before the third stage, which cannot fail.
package vector

import (
	"fmt"
	"slices"

	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/loops"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
	"github.com/idom-go/idom/ssa/llvm/target"
)

// Vectorize puts a loop on vectors before each counted loop that allows it and would gain.
//
//	for (i = 0; i < n; i++)   ⇒   for (i = 0; i + 4 <= n; i += 4)
//	  a[i] += b[i];                 a[i..i+4] += b[i..i+4];
//	                              for (; i < n; i++)
//	                                a[i] += b[i];
//
// The old loop takes the remainder, and all the iterations if there are few or if a check finds that the arrays overlap.
func Vectorize(c *work.Context) {
	for _, l := range loops.Innermost(c) {
		at := c.F.Block(l.Latches()[0]).Terminator()
		h := hintsOf(at)
		if h.isDone {
			continue
		}
		p, why := planFor(c, l, h)
		if why != "" {
			c.Missedf(at, "the loop stays scalar: %s", why)
			continue
		}
		if c.WantsRemarks() {
			c.Remarkf(at, "the loop is vectorised, %s", p.describe())
		}
		p.emit()
		c.Count(work.LoopVectorized)
	}
}

// HasWork reports whether f has a loop that Vectorize might change, or with forRemarks one that it would speak of.
func HasWork(f *llvm.Func, forRemarks bool) bool {
	if f.Entry().NumSuccs() == 0 {
		return false
	}
	var c work.Context
	c.Start(f)
	c.AllReachable = true // so that nothing is removed
	return slices.ContainsFunc(loops.Innermost(&c), func(l *loop.Loop) bool {
		if forRemarks {
			return true
		}
		k, _ := loops.NewCounted(&c, l)
		return k != nil && (&plan{Counted: k}).checkInstrs() == ""
	})
}

// A plan is all that is decided of one loop.
type plan struct {
	*loops.Counted
	hints hints
	unit  target.VectorUnit

	reductions []*reduction
	accesses   []*access // in the order of Blocks
	checks     []check
	// keepsLast says that the old loop must run the last iteration, whose values or stores only it makes.
	keepsLast bool
	steps     []*step // each after those that it uses, but for what a phi gets from the iteration before

	safeLanes int // the most that the dependences allow
	lanes     int
	parts     int // vectors in one iteration
}

func planFor(c *work.Context, l *loop.Loop, h hints) (p *plan, why string) {
	p = &plan{hints: h, unit: unitOf(c.F)}
	switch {
	case p.unit == target.NoVectors:
		return nil, "the function has no vector registers that are known here"
	case c.Module.TypedPointers():
		return nil, "the module has typed pointers"
	case h.isForbidden:
		return nil, "a hint forbids vectors"
	case !h.isForced && c.F.Attrs().Has(llvm.OptSize):
		return nil, "the function is to be small"
	case loops.IsDeep(l):
		return nil, "it is nested too deep"
	}
	if p.Counted, why = loops.NewCounted(c, l); why != "" {
		return nil, why
	}
	for _, stage := range []func() string{p.checkInstrs, p.sortPhis, p.findAccesses, p.findDependences, p.describeBody, p.chooseWidth} {
		if why := stage(); why != "" {
			return nil, why
		}
	}
	if p.Preheader() == nil {
		return nil, "no block can be put before it"
	}
	return p, ""
}

func unitOf(f *llvm.Func) target.VectorUnit {
	for _, a := range f.Symbol().FuncAttrs() {
		switch a.Name {
		case "noimplicitfloat", "aarch64_pstate_sm_enabled", "aarch64_pstate_sm_compatible", "aarch64_pstate_sm_body":
			return target.NoVectors
		}
	}
	if attribute(f, "use-soft-float") == "true" {
		return target.NoVectors
	}
	unit := target.Vectors(f.Module().Triple(), attribute(f, "target-cpu"), attribute(f, "target-features"))
	if unit == target.AVX2 && attribute(f, "prefer-vector-width") == "128" {
		return target.SSE42
	}
	return unit
}

func attribute(f *llvm.Func, name string) string {
	a, _ := f.Symbol().FuncAttrs().Get(name)
	return a.Value
}

func (p *plan) describe() string {
	text := fmt.Sprintf("with %d lanes", p.lanes)
	if p.parts > 1 {
		text += fmt.Sprintf(" and %d vectors an iteration", p.parts)
	}
	if len(p.checks) > 0 {
		text += ", if its arrays prove not to overlap"
	}
	return text
}
