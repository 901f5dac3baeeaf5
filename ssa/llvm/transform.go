package llvm

import (
	"fmt"
	"io"
	"runtime"
	"sync"
)

// Options adjusts [Transform]. The zero value is a good default.
type Options struct {
	// Workers is the number of functions in work at once. Zero means one for each CPU.
	Workers int
	// Warn, if not nil, hears of each function that passes through because it has
	// an unknown instruction. The calls come one at a time, in the order of the source.
	Warn func(*Error)
}

// Transform parses the module in src, calls edit on each function definition
// and writes the result to w. It is the fast way through a module: functions are
// handled in parallel, and the memory of each is reused as soon as it is printed.
//
// So edit runs on several goroutines, and must keep nothing of its function after
// it returns. If edit is nil the module is only checked and copied. If w is nil
// nothing is printed.
//
// The output does not depend on the number of workers, and neither does the
// error, which is the first in the order of the source. After an error, w may
// have received a part of the module.
func Transform(w io.Writer, name string, src []byte, opts Options, edit func(*Func) error) error {
	m, err := open(name, src)
	if err != nil {
		return err
	}
	s := &stream{mod: m, edit: edit, warn: opts.Warn, done: map[int]*batch{}}
	s.progress.L = &s.mu
	if w != nil {
		s.out = newEmitter(m, w)
	}
	if opts.Workers <= 0 {
		opts.Workers = runtime.GOMAXPROCS(0)
	}
	workers := min(opts.Workers, len(m.defs))
	s.window = 16 * workers
	var wg sync.WaitGroup
	for range workers {
		wg.Go(s.work)
	}
	wg.Wait()
	if s.err != nil || w == nil {
		return s.err
	}
	return s.out.finish()
}

// batchBytes is how much source a worker takes at a time: enough to make the
// locking vanish, and little enough for the workers to finish together.
const batchBytes = 32 << 10

// A batch is a run of definitions that one worker handles.
type batch struct {
	serial   int
	defs     []*symbol
	results  []rendering
	text     []byte // holds the results
	warnings []*fault
	err      error // ends the batch early
}

// A stream deals batches out to workers and writes them in order. There is no
// goroutine for the output: whoever finishes the batch that is due writes it.
type stream struct {
	mod    *Module
	edit   func(*Func) error
	warn   func(*Error)
	out    *emitter
	window int // limits the batches that wait for a slow one

	mu         sync.Mutex
	progress   sync.Cond
	nextDef    int
	dealt, due int // serials
	done       map[int]*batch
	spare      []*batch
	err        error
}

func (s *stream) work() {
	w := worker{parser: newParser(s.mod)}
	for b := s.take(); b != nil; b = s.take() {
		for _, def := range b.defs {
			if b.err = s.handle(&w, b, def); b.err != nil {
				break
			}
		}
		s.deliver(b)
	}
}

// A worker is the memory that a goroutine reuses from function to function.
type worker struct {
	parser  *parser
	printer printer
	mem     arena
}

func (s *stream) handle(w *worker, b *batch, def *symbol) error {
	w.mem.reset()
	var result rendering
	f, bad := w.parser.load(def, &w.mem)
	switch {
	case bad != nil && !bad.unsupported:
		return s.mod.locate(bad)
	case bad != nil:
		b.warnings = append(b.warnings, bad)
	case s.edit != nil:
		if err := s.edit(f); err != nil {
			return err
		}
		if s.out != nil && f.changed {
			result = w.printer.render(f, w.printer.buf)
			start := len(b.text)
			b.text = append(b.text, result.text...)
			result.text = b.text[start:]
		}
	}
	b.results = append(b.results, result)
	return nil
}

// take returns the next batch, or nil if there is no more to do.
func (s *stream) take() *batch {
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.err == nil && s.dealt-s.due >= s.window {
		s.progress.Wait()
	}
	rest := s.mod.defs[s.nextDef:]
	if s.err != nil || len(rest) == 0 {
		return nil
	}
	n := 1
	for n < len(rest) && rest[n].end-rest[0].start <= batchBytes {
		n++
	}
	b := new(batch)
	if last := len(s.spare) - 1; last >= 0 {
		b, s.spare = s.spare[last], s.spare[:last]
	}
	*b = batch{serial: s.dealt, defs: rest[:n], results: b.results[:0], text: b.text[:0]}
	s.dealt++
	s.nextDef += n
	return b
}

// deliver hands in a finished batch and writes all that are due. A batch leaves
// done before it is written and due moves after, so there is one writer at most.
func (s *stream) deliver(b *batch) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.done[b.serial] = b
	for s.err == nil && s.done[s.due] != nil {
		b := s.done[s.due]
		delete(s.done, s.due)
		s.mu.Unlock()
		err := s.write(b)
		s.mu.Lock()
		s.err, s.spare = err, append(s.spare, b)
		s.due++
		s.progress.Broadcast()
	}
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
	for i, result := range b.results {
		if err := s.out.emit(b.defs[i], result); err != nil {
			return fmt.Errorf("writing the output: %w", err)
		}
	}
	return nil
}
