package llvm

import (
	"cmp"
	"container/heap"
	"runtime"
	"slices"
	"sync"

	"github.com/idom-go/idom/internal/algo/slice"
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

// A turn is the place of a function in a walk with callees first.
type turn struct {
	number  int // from 1, or 0 outside such a walk
	waiting int // for this many callees
	callers []*Symbol
	done    chan struct{}
	failed  bool
}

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
	w := &walker{mod: m, edit: edit, reuse: how.ReuseMemory}
	w.wake.L = &w.mu
	w.order = slices.DeleteFunc(m.Symbols(), func(s *Symbol) bool { return s.kind != Function || s.IsDeclaration() })
	if how.CalleesFirst {
		w.order = m.calleesFirst(w.order)
		w.numberTurns()
	}
	for _, s := range w.order {
		if s.turn.waiting == 0 {
			heap.Push(&w.ready, s)
		}
	}
	w.left, w.errs = len(w.order), map[*Symbol]error{}

	m.walker = w
	end := m.beginConcurrent()
	for range min(workerCount(how.Workers), len(w.order)) {
		w.workers.Go(w.work)
	}
	w.workers.Wait()
	end()
	m.walker = nil

	var first error
	for _, s := range w.order {
		s.turn, first = turn{}, cmp.Or(first, w.errs[s])
	}
	resumeUnwinding(first)
	return cmp.Or(first, m.Err())
}

func workerCount(asked int) int {
	if asked <= 0 {
		return runtime.GOMAXPROCS(0)
	}
	return asked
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

// A walker deals functions out to workers.
type walker struct {
	mod     *Module
	edit    func(*Func) error
	reuse   bool
	order   []*Symbol
	workers sync.WaitGroup

	mu      sync.Mutex
	wake    sync.Cond
	ready   readyQueue
	left    int
	surplus int // workers that stood in for one that was waiting, and may go
	errs    map[*Symbol]error
}

// A readyQueue gives out the earliest turn first. One worker then never has to
// wait for a callee, and several seldom do.
type readyQueue []*Symbol

func (q readyQueue) Len() int { return len(q) }
func (q readyQueue) Less(i, j int) bool {
	return cmp.Or(q[i].turn.number-q[j].turn.number, q[i].order-q[j].order) < 0
}
func (q readyQueue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *readyQueue) Push(s any)   { *q = append(*q, s.(*Symbol)) }
func (q *readyQueue) Pop() any     { return slice.Pop((*[]*Symbol)(q)) }

func (w *walker) numberTurns() {
	for i, s := range w.order {
		s.turn = turn{number: i + 1, done: make(chan struct{})}
		for _, callee := range s.mentionList().callees {
			if callee != s && callee.turn.number != 0 {
				s.turn.waiting++
				callee.turn.callers = append(callee.turn.callers, s)
			}
		}
	}
}

func (w *walker) work() {
	p := newParser(w.mod)
	p.supply = new(supply)
	var s *Symbol
	defer func() {
		if s != nil { // edit has ended this goroutine, and other functions may wait for s
			w.finish(s, errGoexit)
			w.workers.Go(w.work)
		}
	}()
	for s = w.take(); s != nil; s = w.take() {
		w.finish(s, w.handle(p, s))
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

// take returns a function whose turn may come, or nil if this worker is done.
func (w *walker) take() *Symbol {
	w.mu.Lock()
	defer w.mu.Unlock()
	for w.surplus == 0 && w.left > 0 {
		if len(w.ready) > 0 {
			return heap.Pop(&w.ready).(*Symbol)
		}
		w.wake.Wait()
	}
	w.surplus = max(0, w.surplus-1)
	return nil
}

func (w *walker) finish(s *Symbol, err error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if err != nil {
		w.errs[s], s.turn.failed = err, true
	}
	if s.turn.done != nil {
		close(s.turn.done)
	}
	for _, caller := range s.turn.callers {
		caller.turn.waiting--
		if caller.turn.waiting == 0 {
			heap.Push(&w.ready, caller)
		}
	}
	w.left--
	if len(w.ready) > 1 || w.left == 0 || w.surplus > 0 { // this worker takes the first itself
		w.wake.Broadcast()
	}
}

// hasFinished reports whether callee's turn comes before that of f, and if so
// waits for its end. Only a call that f has gained in its turn has to wait.
func (f *Func) hasFinished(callee *Symbol) bool {
	if callee.turn.number == 0 || callee.turn.number >= f.sym.turn.number {
		return false
	}
	select {
	case <-callee.turn.done:
	default:
		w := f.mod.walker
		w.workers.Go(w.work) // the callee may not have a worker yet
		<-callee.turn.done
		w.mu.Lock()
		w.surplus++
		w.mu.Unlock()
	}
	return !callee.turn.failed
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
