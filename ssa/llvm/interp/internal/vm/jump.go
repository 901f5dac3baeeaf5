package vm

import "github.com/idom-go/idom/ssa/llvm"

// A jump is a panic that leaves the native functions between longjmp or a throw and its target.
// The frames have been popped already.
type jump struct{}

// catchJumps runs the calls above base until they return, or until one jumps to another.
func (m *Machine) catchJumps(base *frame) {
	depth, nesting := base.depth, m.nesting
	defer func() {
		thrown := recover()
		if _, isJump := thrown.(jump); isJump && m.top.depth > depth {
			m.nesting = nesting
		} else if thrown != nil {
			panic(thrown)
		}
	}()
	m.execute(base)
}

// A jumpPoint is a call of setjmp. The buffer holds a pointer to it, which has no address of its own.
type jumpPoint struct {
	born    uint64 // of the frame
	next    int
	objects int
	site    *callSite
}

// SetJump is setjmp.
func (c *Invocation) SetJump(buffer Cell) {
	f := c.frame.caller
	o := &Object{Kind: Code, Base: 1, jump: &jumpPoint{f.born, f.next, len(c.stack.objects), c.site}}
	o.own.object = o
	c.remains.recent += objectOverhead
	c.Store(c.Module.PtrType(), buffer, o.Pointer())
	c.ReturnInt(0)
}

// LongJump makes a call of SetJump return again.
func (m *Machine) LongJump(buffer Cell, result uint64) {
	saved := m.Load(m.Module.PtrType(), buffer)[0]
	if m.Defined(saved, "a longjmp to"); saved.from == nil || saved.from.object.jump == nil {
		m.Stopf(Undefined, "a longjmp with a buffer that setjmp has not filled")
	}
	to, f := saved.from.object.jump, m.top
	for f.born > to.born {
		f = f.caller
	}
	if f.born != to.born || to.next == 0 {
		m.Stopf(Undefined, "a longjmp to a call that has returned")
	}
	m.checkLeaving(f.depth, "longjmp")
	m.popTo(f)
	m.popStack(to.objects)
	if f.next = to.next; to.site.returns.Kind() == llvm.IntKind {
		f.regs[to.site.result].set(result & maskOf(to.site.returns.Bits()))
	}
	panic(jump{})
}

// Throw unwinds to the nearest invoke, whose landing pad gets the exception and the selector 0.
func (m *Machine) Throw(exception Cell) {
	for {
		f := m.top
		if f.contract != nil && f.contract.noUnwind {
			m.Stopf(Undefined, "an exception leaves %s despite nounwind", f.fn.name)
		}
		if f.depth <= 1 {
			m.Stopf(Unwound, "an exception leaves %s", f.fn.name)
		}
		m.pop()
		if f = m.top; f.next > 0 {
			if site := f.fn.steps[f.next-1].call; site != nil && site.unwind != 0 {
				f.next, f.thrown = site.unwind, exception
				panic(jump{})
			}
		}
	}
}
