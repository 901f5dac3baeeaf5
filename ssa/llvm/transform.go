package llvm

import (
	"fmt"
	"io"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/sched"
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
	if w != nil {
		s.out = newEmitter(m, w)
	}
	batches := sched.Stream[*Symbol, batch]{
		Pieces:    m.defs,
		Extent:    func(def *Symbol) (start, end int) { return def.start, def.end },
		NewWorker: s.newWorker,
		Deliver:   s.write,
	}
	err = batches.Run(sched.Workers(opts.Workers), len(m.src))
	end()
	sched.Resume(err)
	if err == nil && opts.Verify {
		err = firstOf(m.topLevelFindings())
	}
	if err != nil || w == nil {
		return err
	}
	for _, comdat := range m.preamblePatches(&s.out.printer) {
		s.out.emit(comdat)
	}
	return s.out.finish(m.added)
}

// A batch is what one worker has made of a run of definitions.
type batch struct {
	results  []patch // of the functions that changed
	text     []byte  // holds the results
	warnings []*fault.Fault
	err      error // cut the batch short
}

// A stream edits and writes the functions of a module.
type stream struct {
	mod           *Module
	edit          func(*Func) error
	warn          func(*Error)
	reuse, verify bool
	out           *emitter
}

// A worker is the memory that a goroutine reuses from function to function.
type worker struct {
	parser  *parser
	printer printer
	mem     *arena
}

func (s *stream) newWorker() func([]*Symbol, *batch) {
	w := worker{parser: newParser(s.mod), printer: printer{mod: s.mod, leavesGaps: true}}
	return func(defs []*Symbol, b *batch) {
		*b = batch{results: make([]patch, 0, len(defs)), text: b.text[:0]}
		for i := 0; i < len(defs) && b.err == nil; i++ {
			b.err = s.handle(&w, b, defs[i])
		}
	}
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
