package interp

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/libc"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/trial"
	"github.com/idom-go/idom/ssa/llvm/interp/internal/vm"
)

// A Reference is what a module does, for checking that another refines it: wherever
// the first is defined, the second is too, and does the same.
type Reference struct {
	module    *llvm.Module
	config    vm.Config
	suspicion vm.Suspicion
	runs      []run
}

// A run is one experiment, and how it went on the reference.
type run struct {
	// on returns nil if the module lacks the function.
	on   func(ctx context.Context, m *llvm.Module, config vm.Config) *trial.Behaviour
	want *trial.Behaviour // nil if there was no room to keep it
}

// A Mismatch says how a module fails to refine a [Reference].
type Mismatch struct {
	Call string // such as "@main" or "@f(0x1, poison)"
	Msg  string
	// Err is why the module was stopped, if it was.
	Err *Error
	_   struct{}
}

func (m *Mismatch) Error() string {
	if m.Err != nil {
		return fmt.Sprintf("in a run of %s, %s:\n%v", m.Call, m.Msg, m.Err)
	}
	return fmt.Sprintf("in a run of %s, %s", m.Call, m.Msg)
}

// ErrInconclusive is in the error of a check that could not decide.
var ErrInconclusive = errors.New("the run proves nothing")

const (
	defaultMainSteps = 4e9
	defaultCallSteps = 3e5
	callsOfEach      = 48
	maxEndless       = 6        // calls of one function that run out of steps
	maxKept          = 64 << 20 // bytes of records; the other calls are made again for each check
	// otherSeeds is how often the input is run again before a difference is held against the output.
	otherSeeds = 12
)

// Record runs the main of m, which must not change afterwards. It reads all of Stdin, for each run to get, and
// prints nothing. Zero Steps is a bound of 4,000,000,000. An [*Error] says why m is undefined or cannot be run.
//
// For a module without a main it is [RecordCalls].
func Record(ctx context.Context, m *llvm.Module, opts Options) (*Reference, error) {
	if !libc.IsMain(m.Lookup("main")) {
		return RecordCalls(ctx, m, opts)
	}
	input, err := io.ReadAll(cmp.Or[io.Reader](opts.Stdin, new(bytes.Reader)))
	if err := cmp.Or(err, prepare(m)); err != nil {
		return nil, err
	}
	r := run{on: func(ctx context.Context, m *llvm.Module, config vm.Config) *trial.Behaviour {
		b, opts := &trial.Behaviour{Call: "@main"}, opts
		opts.Stdin, opts.Stdout, opts.Stderr = bytes.NewReader(input), &b.Output, &b.Output
		machine := newMachine(m, opts, config)
		b.Stop = machine.guard(ctx, func() {
			if !libc.IsMain(m.Lookup("main")) {
				machine.vm.Stopf(vm.Undefined, "there is no main")
			}
			machine.library.Run(m.Lookup("main"), []string{"main"})
		})
		b.Steps, b.Volatile = machine.vm.Spent(), machine.vm.Volatile
		return b
	}}
	opts.Steps = cmp.Or(max(opts.Steps, 0), defaultMainSteps)
	if r.want = r.on(ctx, m, opts.config()); !r.want.IsDefined() {
		return nil, errorOf(r.want.Stop)
	}
	return &Reference{m, opts.config(), vm.OfTypes, []run{r}}, nil
}

// RecordCalls calls each function of m that is not local 48 times, on seeded arguments that favour edge values.
// A function that m only declares does some of what its attributes allow. Calls that are undefined or cannot be run
// are left out. If all are, the error is that of the first.
//
// Only the Steps and the Memory of opts count, and zero Steps is 300,000 for each call.
func RecordCalls(ctx context.Context, m *llvm.Module, opts Options) (*Reference, error) {
	if err := prepare(m); err != nil {
		return nil, err
	}
	opts.Steps = cmp.Or(max(opts.Steps, 0), defaultCallSteps)
	reference := &Reference{module: m, config: opts.config(), suspicion: vm.OfAll}
	var first error
	room := uint64(min(reference.config.Memory, maxKept))
	for _, subject := range trial.Subjects(m) {
		for number, endless := 0, 0; number < callsOfEach && endless < maxEndless; number++ {
			r := run{on: func(ctx context.Context, m *llvm.Module, config vm.Config) *trial.Behaviour {
				return subject.Call(ctx, m, number, config)
			}}
			r.want = r.on(ctx, m, reference.config)
			switch {
			case ctx.Err() != nil:
				return nil, ctx.Err()
			case r.want.IsDefined():
				if r.want.Size <= room {
					room -= r.want.Size
				} else {
					r.want = nil
				}
				reference.runs = append(reference.runs, r)
			case r.want.Stop.Reason == vm.OutOfSteps:
				endless++
				fallthrough
			default:
				first = cmp.Or(first, errorOf(r.want.Stop))
			}
		}
	}
	if len(reference.runs) == 0 {
		return nil, cmp.Or(first, fmt.Errorf("%s: there is no main, nor any function that is not local", m.Name()))
	}
	return reference, nil
}

// Check makes the same runs on m, and returns a [*Mismatch] for the first that does not refine the reference.
//
// Before it does, it runs the reference again with other addresses, other frozen values and the like.
// If that behaves otherwise, or if m cannot be run, the run proves nothing. If no run proves anything, the error
// has [ErrInconclusive]. A run of m may take ten times the steps of the reference's, and a million more.
func (r *Reference) Check(ctx context.Context, m *llvm.Module) error {
	if err := prepare(m); err != nil {
		return err
	}
	var doubt error
	hasProof := false
	for _, run := range r.runs {
		err := r.check(ctx, run, m)
		if errors.Is(err, ErrInconclusive) {
			doubt = cmp.Or(doubt, err)
		} else if hasProof = true; err != nil {
			return err
		}
	}
	if !hasProof {
		return doubt
	}
	return nil
}

func (r *Reference) check(ctx context.Context, run run, m *llvm.Module) error {
	config := r.config
	if run.want == nil {
		if run.want = run.on(ctx, r.module, config); ctx.Err() != nil {
			return ctx.Err()
		}
	}
	config.Steps = 10*run.want.Steps + 1e6 // a pass makes no program so much slower
	got := run.on(ctx, m, config)
	if got == nil {
		return fmt.Errorf("%w: the function of %s is gone", ErrInconclusive, run.want.Call)
	}
	mismatch := &Mismatch{Call: run.want.Call}
	switch err := errorOf(got.Stop); {
	case got.IsDefined():
		if mismatch.Msg = run.want.Difference(got); mismatch.Msg == "" {
			return nil
		}
	case !errors.As(err, &mismatch.Err):
		return err
	case mismatch.Err.Kind == Unsupported, mismatch.Err.Kind == OutOfMemory:
		return fmt.Errorf("%w, as the output cannot be run:\n%w", ErrInconclusive, err)
	default:
		mismatch.Msg = "it is stopped, where the input is not"
	}
	return cmp.Or(r.doubt(ctx, run, config), ctx.Err(), error(mismatch))
}

// doubt returns why a run of the reference proves nothing, or nil.
func (r *Reference) doubt(ctx context.Context, run run, config vm.Config) error {
	for config.Seed = 1; config.Seed <= otherSeeds && ctx.Err() == nil; config.Seed++ {
		again := run.on(ctx, r.module, config)
		if ctx.Err() == nil && (!again.IsDefined() || run.want.Difference(again) != "") {
			const why = "what the input does depends on addresses, on frozen values, or on how floats are rounded"
			return fmt.Errorf("%w: %s", ErrInconclusive, why)
		}
	}
	config.Seed, config.Suspicion = 0, r.suspicion
	if stop := run.on(ctx, r.module, config).Stop; stop != nil && stop.Reason == vm.Undefined {
		return fmt.Errorf("%w, as the input is undefined:\n%w", ErrInconclusive, errorOf(stop))
	}
	return nil
}
