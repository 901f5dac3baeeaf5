package llvm

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"
	"sync"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
)

// Options adjusts [Transform]. The zero value is a good default.
type Options struct {
	// Workers is the number of functions in work at once. Zero means one for each CPU.
	Workers int
	// Warn, if not nil, hears of each function that passes through because it has
	// an unknown instruction or a rare form. The calls come one at a time, in the order of the source.
	Warn func(*Error)
	// ReuseMemory parses each function into the memory of an earlier one, which is
	// faster. It is a promise that edit keeps no value, block or analysis after it
	// returns: one that is kept turns into something else, and nothing can notice.
	ReuseMemory bool
	// Verify makes it an error if a function does not verify after edit, or the rest of the module at the end.
	Verify bool
}

// Transform parses the module in src, calls edit on each function definition
// and writes the result to w. It is the fast way through a module: functions are
// handled in parallel, and each is let go as soon as it is printed.
//
// So edit runs on several goroutines, and what it does to a function after it has
// returned is lost. If edit is nil the module is only checked and copied. If w is
// nil nothing is printed.
//
// The output does not depend on the number of workers, and neither does the
// error, which is the first in the order of the source. After an error, w may
// have received a part of the module. If edit panics or calls [runtime.Goexit], as
// t.Fatal does, so does Transform, on the caller's goroutine.
func Transform(w io.Writer, name string, src []byte, opts Options, edit func(*Func) error) error {
	m, err := Open(name, src)
	if err != nil {
		return err
	}
	m.streaming = true
	end := m.beginConcurrent()
	s := &stream{mod: m, edit: edit, warn: opts.Warn, verify: opts.Verify, reuse: opts.ReuseMemory || edit == nil}
	s.progress.L = &s.mu
	if w != nil {
		s.out = newEmitter(m, w)
	}
	workers := min(workerCount(opts.Workers), len(m.defs))
	s.plan(workers)
	var wg sync.WaitGroup
	for range workers {
		wg.Go(s.work)
	}
	wg.Wait()
	end()
	resumeUnwinding(s.err)
	if s.err == nil && opts.Verify {
		s.err = firstOf(m.topLevelFindings())
	}
	if s.err != nil || w == nil {
		return s.err
	}
	for _, comdat := range m.preamblePatches(&s.out.printer) {
		s.out.emit(comdat)
	}
	return s.out.finish(m.added)
}

// batchBytes is how much source a worker takes at a time: enough to make the
// locking vanish, and little enough for the workers to finish together.
const batchBytes = 32 << 10

// A batch is a run of definitions that one worker handles.
type batch struct {
	serial   int
	defs     []*Symbol
	early    bool // dealt out ahead of its turn
	done     bool
	results  []patch // of the functions that changed
	text     []byte  // holds the results
	warnings []*fault.Fault
	err      error // cuts the batch short
}

// A stream deals batches out to workers and writes them in order. There is no
// goroutine for the output: whoever finishes the batch that is due writes it.
type stream struct {
	mod           *Module
	edit          func(*Func) error
	warn          func(*Error)
	reuse, verify bool
	out           *emitter
	batches       []*batch
	window        int // limits the batches that wait for a slow one

	mu       sync.Mutex
	progress sync.Cond
	queue    []*batch // not dealt out yet
	due      int      // the serial of the next batch to write
	spare    [][]byte // for batch.text
	err      error
}

// plan cuts the module into batches. A giant function goes first, since one
// worker would otherwise be left alone with it at the end.
func (s *stream) plan(workers int) {
	var ordinary []*batch
	for rest := s.mod.defs; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].end-rest[0].start <= batchBytes {
			n++
		}
		size := rest[n-1].end - rest[0].start
		b := &batch{serial: len(s.batches), defs: rest[:n], early: workers > 1 && size > max(batchBytes, len(s.mod.src)/(16*workers))}
		if b.early {
			s.queue = append(s.queue, b)
		} else {
			ordinary = append(ordinary, b)
		}
		s.batches, rest = append(s.batches, b), rest[n:]
	}
	s.queue, s.window = append(s.queue, ordinary...), 32*workers
}

func (s *stream) work() {
	w := worker{parser: newParser(s.mod), printer: printer{mod: s.mod}}
	var b *batch
	defer func() {
		if b != nil { // the caller's code has ended this goroutine
			s.stop(errGoexit)
		}
	}()
	for b = s.take(); b != nil; b = s.take() {
		b.results = make([]patch, 0, len(b.defs))
		for _, def := range b.defs {
			b.err = s.handle(&w, b, def)
			if b.err != nil {
				break
			}
		}
		s.deliver(b)
	}
}

// stop makes the workers take no more batches.
func (s *stream) stop(err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.err = err
	s.progress.Broadcast()
}

// errGoexit carries a worker's runtime.Goexit to the caller's goroutine.
var errGoexit = errors.New("runtime.Goexit was called")

// resumeUnwinding repeats the panic or the Goexit that err carries, if any.
func resumeUnwinding(err error) {
	if p, ok := err.(panicked); ok {
		panic(p.value)
	}
	if err == errGoexit {
		runtime.Goexit()
	}
}

// panicked carries a worker's panic to the goroutine that called Transform.
type panicked struct{ value error }

func (p panicked) Error() string { return p.value.Error() }

// recoverInto turns a panic in the work on a function into an error.
func recoverInto(err *error, def *Symbol) {
	if value := recover(); value != nil {
		*err = panicked{fmt.Errorf("%v\n\nin function %s:\n%s", value, fault.Excerpt(def.String()), debug.Stack())}
	}
}

// A worker is the memory that a goroutine reuses from function to function.
type worker struct {
	parser  *parser
	printer printer
	mem     *arena
}

func (s *stream) handle(w *worker, b *batch, def *Symbol) (err error) {
	defer recoverInto(&err, def)
	if w.mem == nil || !s.reuse {
		w.mem = new(arena)
	}
	w.mem.reset()
	f, bad := w.parser.load(def, w.mem)
	if s.reuse {
		defer f.DropAnalyses()
	}
	switch {
	case bad != nil && !bad.Unsupported:
		return s.mod.locate(bad)
	case bad != nil:
		b.warnings = append(b.warnings, bad)
		return nil
	case s.edit != nil:
		err = s.edit(f)
		f.ResolveVariables()
	}
	if err == nil {
		err = def.printFault(f)
	}
	if err == nil && s.verify {
		err = f.Verify()
	}
	if err == nil && s.out != nil {
		w.printer.buf = b.text
		if result, differs := w.printer.render(def, f); differs {
			b.results = append(b.results, result)
		}
		b.text = w.printer.buf
	}
	return err
}

// take returns the next batch, or nil if there is no more to do.
func (s *stream) take() *batch {
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.err == nil && len(s.queue) > 0 {
		b := s.queue[0]
		if !b.early && b.serial >= s.due+s.window {
			s.progress.Wait()
			continue
		}
		s.queue = s.queue[1:]
		if last := len(s.spare) - 1; last >= 0 {
			b.text, s.spare = s.spare[last], s.spare[:last]
		}
		return b
	}
	return nil
}

// deliver hands in a finished batch and writes all that are due. A batch stops
// being done before it is written and due moves after, so there is one writer at most.
func (s *stream) deliver(b *batch) {
	s.mu.Lock() // no deferred Unlock: write runs without the lock, and may not return
	b.done = true
	for s.err == nil && s.due < len(s.batches) && s.batches[s.due].done {
		b := s.batches[s.due]
		b.done = false
		s.mu.Unlock()
		err := s.write(b)
		s.mu.Lock()
		s.err, s.spare = cmp.Or(s.err, err), append(s.spare, b.text[:0])
		*b = batch{}
		s.due++
		s.progress.Broadcast()
	}
	s.mu.Unlock()
}

func (s *stream) write(b *batch) error {
	if s.warn != nil {
		for _, warning := range b.warnings {
			s.warn(s.mod.warning(warning))
		}
	}
	if s.out == nil || b.err != nil {
		return b.err
	}
	for _, result := range b.results {
		if err := s.out.emit(result); err != nil {
			return fmt.Errorf("writing the output: %w", err)
		}
	}
	return nil
}
