// Package work has what the passes share: the function in work, the count of
// their changes, and the edits that several of them make.
package work

import (
	"fmt"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/marks"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/addr"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
)

// A Context is a function in work, and the space that passes reuse from one
// function to the next.
type Context struct {
	Module   *llvm.Module
	Shared   any // what the running pass prepared before it went through the functions
	F        *llvm.Func
	Effort   *Effort // of the pass that is running
	Warnings []*llvm.Error
	Remarks  Remarks

	// Specialised has the functions into which a module pass has put constants. A level finishes them again.
	Specialised []*llvm.Func

	// AllReachable says that the function is known to have no dead blocks.
	AllReachable bool
	convergence  struct{ known, found bool } // see MustKeepJoins

	// LoopFreeAt is the count of edits at which the function was last seen to have no natural loop.
	LoopFreeAt int

	// TooCostly has the allocas whose phis a budget could not pay for. Later runs do not try them again.
	TooCostly map[*llvm.Value]bool

	Seen     marks.Set[cfg.Block] // for any one search
	calls    []*llvm.Value
	doomed   []*llvm.Value
	targets  []*llvm.Block
	repairer repairer
	scratch  []any
}

// Start turns to f, or tells the context that f has been edited behind its back.
func (c *Context) Start(f *llvm.Func) {
	c.Module, c.F = f.Module(), f
	c.AllReachable = false
	c.convergence.known, c.convergence.found = false, false
	c.TooCostly, c.LoopFreeAt = nil, -1
}

// StartModule turns to a module as a whole.
func (c *Context) StartModule(m *llvm.Module) { c.Module, c.F, c.Specialised = m, nil, nil }

// Scratch returns the context's one T, in which a pass keeps its tables.
func Scratch[T any](c *Context) *T {
	for _, s := range c.scratch {
		if t, ok := s.(*T); ok {
			return t
		}
	}
	t := new(T)
	c.scratch = append(c.scratch, t)
	return t
}

// Warnf notes what a pass has had to leave undone.
func (c *Context) Warnf(at *llvm.Value, format string, args ...any) {
	c.Warnings = append(c.Warnings, messageAt(at, "warning: "+fmt.Sprintf(format, args...)))
}

// BlocksOf returns the blocks with the given IDs.
func (c *Context) BlocksOf(ids []cfg.Block) []*llvm.Block {
	blocks := make([]*llvm.Block, len(ids))
	for i, id := range ids {
		blocks[i] = c.F.Block(id)
	}
	return blocks
}

// IntrinsicCalls returns the plain calls of the intrinsics whose base names are
// accepted, in the order of the text. The list is good until the next is asked for.
func (c *Context) IntrinsicCalls(accept func(base string) bool) []*llvm.Value {
	c.calls = c.calls[:0]
	for b := range c.F.Blocks() {
		for v := b.First(); v != nil; v = v.Next() {
			if v.Op() != llvm.Call {
				continue
			}
			if base := v.Intrinsic(); base != "" && accept(base) {
				c.calls = append(c.calls, v)
			}
		}
	}
	return c.calls
}

// IsStraight reports whether the function is a single block, and so needs no analysis.
func (c *Context) IsStraight() bool { return c.F.Entry().NumSuccs() == 0 }

// MustKeepJoins reports whether the function has a convergent call. Lanes that
// have parted meet again at a join, so no edge may then be led past one.
func (c *Context) MustKeepJoins() bool {
	if !c.convergence.known {
		c.convergence.known = true
		for b := range c.F.Blocks() {
			c.convergence.found = c.convergence.found || effects.HasConvergentCall(b)
		}
	}
	return c.convergence.found
}

// HasAsyncExceptions reports whether a fault of any instruction may unwind, as
// with Windows' structured exceptions, so that nounwind settles nothing.
func (c *Context) HasAsyncExceptions() bool {
	personality := c.F.Symbol().Personality()
	if personality == nil {
		return false
	}
	switch addr.Origin(personality).Name() {
	case "__C_specific_handler", "_except_handler3", "_except_handler4":
		return true
	case "__CxxFrameHandler3":
		return effects.ModuleFlag(c.Module, "eh-asynch")
	}
	return false
}
