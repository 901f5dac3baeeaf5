package llvm

import (
	"cmp"
	"slices"

	"github.com/idom-go/idom/ssa/llvm/internal/sched"
)

// A Walk says how [Module.EachFunc] goes through a module.
type Walk struct {
	_ [0]func() // no unkeyed literals and no ==, so that a field of any type can be added

	// Workers is the number of functions in work at once. Zero means one for each CPU.
	Workers int
	// CalleesFirst gives each function its turn after those that it calls, as far as
	// recursion allows. [Value.FinishedCallee] then gives the body of a callee.
	CalleesFirst bool
	// ReuseMemory moves each function that the walk has had to parse, at the end of its
	// turn, to memory of just its size. That is faster, and can halve a module's memory.
	// It is a promise that nothing keeps a value, a block, a variable, an ID or an analysis
	// past its function's turn: one that is kept turns into something else, and nothing can
	// notice. The [Func] itself stays valid. Its variables are resolved, its analyses are
	// dropped, and its uses and predecessors may come in another order.
	ReuseMemory bool
}

// A turn is the place of a function in a walk with callees first, from 1. Outside such a walk it is 0.
type turn int32

func (t turn) job() int { return int(t) - 1 }

// EachFunc calls edit on each function definition, on several goroutines. edit
// may change its function and that function's symbol, add declarations, types and
// metadata, and read what [Value.FinishedCallee] returns. A body that
// [Module.Warnings] names is skipped, and one that is malformed is an error.
//
// The result is the same whatever the number of workers: it is as if the functions
// took turns. So is the error, which is that of the first function to fail; the
// others still have their turns. If that one panics or calls [runtime.Goexit], so
// does EachFunc, on the caller's goroutine.
func (m *Module) EachFunc(how Walk, edit func(*Func) error) error {
	m.requireWhole("EachFunc")
	order := slices.DeleteFunc(m.Symbols(), func(s *Symbol) bool { return s.kind != Function || s.IsDeclaration() })
	w := &walker{jobs: sched.NewWalk(len(order)), edit: edit, reuse: how.ReuseMemory}
	if how.CalleesFirst {
		order = m.calleesFirst(order)
		w.numberTurns(order)
	}

	m.walker = w
	end := m.beginConcurrent()
	err := w.jobs.Run(sched.Workers(how.Workers), func() func(int) error {
		p := newParser(m)
		p.supply = new(supply)
		return func(job int) error { return w.handle(p, order[job]) }
	})
	end()
	m.walker = nil

	for _, s := range order {
		s.turn = 0
	}
	sched.Resume(err)
	return cmp.Or(err, m.Err())
}

// beginConcurrent starts a time in which functions are edited on several goroutines.
func (m *Module) beginConcurrent() (end func()) {
	known := len(m.added)
	m.concurrent = true
	return func() {
		m.concurrent = false
		// Their order so far is a matter of chance.
		slices.SortFunc(m.added[known:], func(a, b *Symbol) int { return cmp.Compare(a.String(), b.String()) })
		for i, s := range m.added {
			s.order = len(m.parsed) + i
		}
		for _, s := range slices.Concat(m.parsed, m.added) {
			if s.isEdited() {
				s.beforeWalk.Store(nil)
				s.publish(s.header())
			}
		}
	}
}

// A walker gives functions their turns.
type walker struct {
	jobs  *sched.Walk
	edit  func(*Func) error
	reuse bool
}

func (w *walker) numberTurns(order []*Symbol) {
	for i, s := range order {
		s.turn = turn(i + 1)
		for _, callee := range s.mentionList().callees {
			if callee != s && callee.turn != 0 {
				w.jobs.Order(callee.turn.job(), i)
			}
		}
	}
}

// recoverInto turns a panic in the work on a function into an error.
func recoverInto(err *error, def *Symbol) {
	if value := recover(); value != nil {
		*err = sched.Panicked(value, "function "+def.excerpt())
	}
}

func (w *walker) handle(p *parser, s *Symbol) (err error) {
	defer recoverInto(&err, s)
	if w.reuse && p.draft == nil {
		p.draft = new(arena)
	}
	f := s.load(p)
	switch {
	case f == nil:
		return nil
	case f.mem == p.draft:
		return w.editDraft(p, f)
	}
	p.supply.lend(f.mem)
	defer p.supply.reclaim(f.mem)
	return w.edit(f)
}

// editDraft edits a function that is in the worker's own arena, and takes that back.
func (w *walker) editDraft(p *parser, f *Func) error {
	draft := p.draft
	p.draft = nil // a function that fails keeps it
	if err := w.edit(f); err != nil {
		return err
	}
	f.compact(p.supply)
	f.sym.mentionList() // a later pass will ask, when the body is no longer in the cache
	p.draft = draft
	return nil
}

// hasFinished reports whether callee's turn comes before that of f, and if so
// waits for its end. Only a call that f has gained in its turn has to wait.
func (f *Func) hasFinished(callee *Symbol) bool {
	return callee.turn != 0 && callee.turn < f.sym.turn && f.mod.walker.jobs.Await(callee.turn.job())
}

// FinishedCallee returns the body that a direct call runs, if that has had its
// turn in a walk with callees first. It must only be read: others may be reading
// it too, so do not ask it for analyses or constants either. Outside any walk, every
// function but the caller counts as finished. If there is no such body, the result is nil.
func (v *Value) FinishedCallee() *Func {
	if !v.op.IsCall() || v.Callee().sym == nil {
		return nil
	}
	switch callee := v.Callee().sym; {
	case !v.fn.mod.concurrent && callee != v.fn.sym:
		return callee.Func()
	case v.fn.hasFinished(callee):
		return callee.fn
	}
	return nil
}
