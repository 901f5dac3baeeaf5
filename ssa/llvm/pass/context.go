package pass

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/marks"
	"github.com/idom-go/idom/ssa/llvm"
)

// A context is a function in work, and the space that passes reuse from one
// function to the next.
type context struct {
	f       *llvm.Func
	efforts []effort // one for each step of the pipeline
	effort  *effort  // of the pass that is running

	// allReachable says that the function is known to have no dead blocks.
	allReachable bool
	doomed       []*llvm.Value
	seen         marks.Set[cfg.Block]

	promoter   promoter
	propagator propagator
	simplifier simplifier
}

func (c *context) start(f *llvm.Func) {
	c.f, c.allReachable = f, false
	clear(c.efforts)
}

func (c *context) dominates(a, b *llvm.Block) bool { return c.f.Dom().Dominates(a.ID(), b.ID()) }

// table returns n zero elements, in the space of old if they fit.
func table[T any](old []T, n int) []T {
	if cap(old) < n {
		return make([]T, n, n+n/4)
	}
	clear(old[:n])
	return old[:n]
}

// extend pads list with zero elements until it has n.
func extend[T any](list []T, n int) []T {
	if missing := n - len(list); missing > 0 {
		list = slices.Grow(list, missing)[:n]
		clear(list[n-missing:])
	}
	return list
}

func pop[T any](stack *[]T) T {
	last := len(*stack) - 1
	top := (*stack)[last]
	*stack = (*stack)[:last]
	return top
}
