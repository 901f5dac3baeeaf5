package pass

import (
	"context"
	"errors"
	"fmt"
	"sort"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// A Miscompile says that what the passes have made does not refine their input.
type Miscompile struct {
	// Pass and Func name the run of a pass after which that is first so. Func is "" for a pass on the
	// whole module. Pass is "" too if the fault does not show again when the passes run one at a time.
	Pass, Func string
	// Err is an [*interp.Mismatch], or the verifier's [*llvm.Error]. Its positions are in the input.
	Err error
	_   struct{}
}

func (m *Miscompile) Error() string {
	switch {
	case m.Pass == "":
		return fmt.Sprintf("the passes miscompile the module: %v", m.Err)
	case m.Func == "":
		return fmt.Sprintf("pass %s miscompiles the module: %v", m.Pass, m.Err)
	}
	return fmt.Sprintf("pass %s miscompiles function @%s: %v", m.Pass, m.Func, m.Err)
}

func (m *Miscompile) Unwrap() error { return m.Err }

// VerifyRun is [Pipeline.RunModule], but interprets the module before and after, as [interp.Record] does.
// If the result does not refine the input, the error is a [*Miscompile]. To find the pass at fault it runs the
// pipeline again on copies of the input, each time only so far. So a pass of the caller's own must do the same
// each time.
//
// If the input is undefined or cannot be run, the error has [interp.ErrInconclusive], and m is left alone.
func (p *Pipeline) VerifyRun(ctx context.Context, m *llvm.Module, opts interp.Options) error {
	for _, f := range m.Funcs() {
		f.ResolveVariables()
	}
	if err := m.Verify(); err != nil {
		return err
	}
	b := bisection{Pipeline: p, ctx: ctx, name: m.Name(), src: []byte(m.String())}
	input, err := llvm.Parse(b.name, b.src)
	if err != nil {
		return err
	}
	if b.reference, err = interp.Record(ctx, input, opts); err != nil {
		return fmt.Errorf("%w, as the input is undefined or cannot be run:\n%w", interp.ErrInconclusive, err)
	}
	if err := p.RunModule(m); err != nil {
		return err
	}
	if err = b.reference.Check(ctx, m); isFault(err) {
		return b.blame(err)
	}
	return err
}

func isFault(err error) bool {
	_, mismatches := errors.AsType[*interp.Mismatch](err)
	_, isInvalid := errors.AsType[*llvm.Error](err)
	return mismatches || isInvalid
}

// A bisection looks for the run of a pass that first breaks a module.
type bisection struct {
	*Pipeline
	ctx       context.Context
	name      string
	src       []byte
	reference *interp.Reference
}

func (b *bisection) blame(whole error) error {
	last, runs := b.try(-1)
	if !isFault(last.Err) {
		return &Miscompile{Err: whole}
	}
	sort.Search(runs, func(limit int) bool {
		result, _ := b.try(limit)
		if isFault(result.Err) {
			last = result
		}
		return isFault(result.Err)
	})
	return last
}

// try checks what the first runs of passes make of the input, or all for a negative limit.
// It names the last, and counts them.
func (b *bisection) try(limit int) (result *Miscompile, runs int) {
	result = new(Miscompile)
	trial := &Pipeline{Workers: 1}
	for _, s := range b.steps {
		s.total = new(work.Effort)
		trial.steps = append(trial.steps, s)
	}
	trial.Around = func(pass string, f *llvm.Func, run func()) {
		if runs == limit {
			return
		}
		runs++
		result.Pass, result.Func = pass, ""
		if f != nil {
			result.Func = f.Name()
		}
		run()
	}
	m, err := llvm.Open(b.name, b.src)
	if err == nil {
		err = trial.RunModule(m)
	}
	if result.Err = err; err == nil {
		result.Err = b.reference.Check(b.ctx, m)
	}
	return result, runs
}
