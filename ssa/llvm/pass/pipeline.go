package pass

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/calls"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// A Pipeline is a sequence of passes. Set its fields before it first runs.
type Pipeline struct {
	// VerifyEach checks the function and its live analyses after every pass.
	VerifyEach bool
	// Timed makes WriteStats report the time of each pass, which costs a little.
	Timed bool
	// Workers is the number of functions that RunModule works on at once. Zero means one for each CPU.
	Workers int
	// ReuseMemory makes RunModule faster and leaner, on the terms of [llvm.Walk]: no pass of the
	// caller's own, nor Around, may keep a part of a function once its turn is over. Only
	// the functions that are first parsed in their last turn gain from it. Run ignores it.
	ReuseMemory bool
	// Around, if not nil, is called in place of each run of a pass on a function, or
	// on the module if f is nil. It may call run, and so can watch a pass or skip it.
	Around func(pass string, f *llvm.Func, run func())
	// RemarksOf and MissedRemarksOf choose by name the passes that tell [Pipeline.Remarks]
	// what they have done, and what they have not and why. Nil chooses none.
	RemarksOf, MissedRemarksOf *regexp.Regexp

	steps   []step
	notes   []string
	runners sync.Pool

	mu                        sync.Mutex // guards the totals here and in steps
	funcs                     int
	trees, postTrees, forests treeTotals
	memories                  treeTotals // with a user's own analyses, which llvm.Stats does not tell apart
	revisits, rebuilds        int
	warnings, remarks         []*llvm.Error
	warnedOfTarget            *llvm.Error // so that Run does not keep a copy for each function
}

// A step is one place in a pipeline.
type step struct {
	*pass
	total *work.Effort // guarded by the pipeline's mu
	// skipsIdle spares a function that has not changed since the pass last ran on it.
	skipsIdle bool
	visit     visit
	// goesBack is not 0 for a later look of the inliner at the calls that have become direct. It is
	// how many steps back the function goes if there were any to inline.
	goesBack int
}

func (s step) visitsEveryFunction() bool { return s.scope != wholeModule && s.visit == everyFunction }

// A runner takes one function at a time through some steps.
type runner struct {
	work.Context
	efforts []work.Effort // one for each step; all zero between turns
	idle    []*pass       // those that have run since the last edit, or made it
}

// NeedsModule reports whether some pass looks beyond one function, so that the
// pipeline needs [Pipeline.RunModule].
func (p *Pipeline) NeedsModule() bool {
	return slices.ContainsFunc(p.steps, func(s step) bool { return s.scope != oneFunction })
}

// Run applies the passes to f. Several goroutines may call it at once, on
// different functions. An error names the pass and the function, which must
// then not be written out. f must be valid: see [llvm.Func.Verify].
func (p *Pipeline) Run(f *llvm.Func) error {
	if p.NeedsModule() {
		return errors.New("the pipeline has a pass that needs the whole module: use llvm.Open and RunModule")
	}
	p.checkTarget(f.Module())
	err := p.runFunc(p.steps, f, nil)
	if err == nil && !isLeftAlone(f) {
		p.countAnalyses(f)
	}
	return err
}

// checkTarget warns if the passes of this package would have to guess the data layout.
func (p *Pipeline) checkTarget(m *llvm.Module) {
	warning := m.TargetWarning()
	if warning == nil || !slices.ContainsFunc(p.steps, func(s step) bool { return s.own == nil }) {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.warnedOfTarget != warning {
		p.warnedOfTarget = warning
		p.warnings = append(p.warnings, warning)
	}
}

func isLeftAlone(f *llvm.Func) bool { return f.Attrs()&(llvm.OptNone|llvm.Naked) != 0 }

func (p *Pipeline) newRunner(steps []step) *runner {
	r, ok := p.runners.Get().(*runner)
	if !ok {
		r = new(runner)
	}
	r.Warnings, r.efforts = nil, slice.Extend(r.efforts, len(steps))
	r.Remarks = work.Remarks{Done: p.RemarksOf, Missed: p.MissedRemarksOf}
	return r
}

// maxRounds is how often a function goes back, each time for calls that only the last round has made direct.
const maxRounds = 4

func (p *Pipeline) runFunc(steps []step, f *llvm.Func, shared any) error {
	f.ResolveVariables()
	r := p.newRunner(steps)
	r.Start(f)
	r.Shared, r.idle = shared, r.idle[:0]
	calls.ForgetIndirectCalls(&r.Context)
	leftAlone, edits := isLeftAlone(f), f.Edits()
	for i, rounds := 0, 0; i < len(steps); i++ {
		s := &steps[i]
		if s.goesBack > 0 && (leftAlone || rounds == maxRounds || !calls.MayHaveNewCallees(&r.Context)) {
			continue
		}
		if i == 1 && s.visit != everyFunction && s.visit != withConstants && f.Edits() == edits {
			break
		}
		if leftAlone && !s.required || s.skipsIdle && slices.Contains(r.idle, s.pass) {
			continue
		}
		r.Effort = &r.efforts[i]
		before := f.Edits()
		if err := p.apply(s.pass, &r.Context); err != nil {
			return err
		}
		if f.Edits() != before {
			r.idle = r.idle[:0]
			if s.goesBack > 0 {
				i, rounds = i-s.goesBack, rounds+1
			}
		}
		r.idle = append(r.idle, s.pass)
	}
	p.addUp(steps, r)
	return nil
}

func (p *Pipeline) runModulePass(steps []step, m *llvm.Module) (specialised []*llvm.Func, err error) {
	r := p.newRunner(steps)
	r.StartModule(m)
	r.Effort = &r.efforts[0]
	err = p.apply(steps[0].pass, &r.Context)
	specialised = r.Specialised
	p.addUp(steps, r)
	return specialised, err
}

// settle ends a walk through the functions, for the passes that have left something to do.
func (p *Pipeline) settle(steps []step, m *llvm.Module, shared any) {
	r := p.newRunner(steps)
	r.StartModule(m)
	for i, s := range steps {
		if s.settle != nil {
			r.Shared, r.Effort = shared, &r.efforts[i]
			s.settle(&r.Context)
		}
	}
	p.addUp(steps, r)
}

// Warnings returns what the passes have had to leave undone, in source order. It includes
// [llvm.Module.TargetWarning], which means that the result may be wrong: show these to the user.
func (p *Pipeline) Warnings() []*llvm.Error {
	p.mu.Lock()
	defer p.mu.Unlock()
	return inSourceOrder(p.warnings)
}

// Remarks returns what RemarksOf and MissedRemarksOf have asked for, in source order. The wording may change.
func (p *Pipeline) Remarks() []*llvm.Error {
	p.mu.Lock()
	defer p.mu.Unlock()
	return inSourceOrder(p.remarks)
}

func inSourceOrder(messages []*llvm.Error) []*llvm.Error {
	messages = slices.SortedFunc(slices.Values(messages), func(a, b *llvm.Error) int {
		return cmp.Or(cmp.Compare(a.File, b.File), a.Line-b.Line, a.Col-b.Col, cmp.Compare(a.Msg, b.Msg))
	})
	return slices.CompactFunc(messages, func(a, b *llvm.Error) bool { return *a == *b })
}

// apply runs one pass on the function of the context, or on its module if it has none.
func (p *Pipeline) apply(pass *pass, c *work.Context) (err error) {
	f := c.F
	c.Remarks.Pass = pass.Name
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("in pass %s on %s: %v\n\n%s", pass.Name, subject(f), fault, debug.Stack())
			if pass.own != nil {
				err = fmt.Errorf("panic %w", err)
			} else {
				err = blameInputFirst(c.Module, fmt.Errorf("internal error %w", err))
			}
		}
	}()
	if p.Around == nil {
		return p.applyChecked(pass, c)
	}
	return p.applyWatched(pass, c)
}

// applyWatched is apart from apply, so that its closure costs an ordinary run nothing.
func (p *Pipeline) applyWatched(pass *pass, c *work.Context) (err error) {
	p.Around(pass.Name, c.F, func() { err = p.applyChecked(pass, c) })
	return err
}

func (p *Pipeline) applyChecked(pass *pass, c *work.Context) error {
	f := c.F
	var began time.Time
	if p.Timed {
		began = time.Now()
	}
	if err := pass.runOn(c); err != nil {
		return fmt.Errorf("pass %s on %s: %w", pass.Name, subject(f), err)
	}
	if p.Timed {
		c.Effort.Time += time.Since(began)
	}
	var broken error
	switch {
	case !p.VerifyEach:
	case f == nil:
		broken = c.Module.Verify()
	default:
		broken = f.Verify()
	}
	if broken != nil {
		return blameInputFirst(c.Module, fmt.Errorf("pass %s broke %s: %w", pass.Name, subject(f), broken))
	}
	return nil
}

// blameInputFirst returns what is wrong with the module's source, or else the failure of a pass.
// The passes assume valid IR, and this way only a run that fails pays for verifying it.
func blameInputFirst(m *llvm.Module, failure error) error { return cmp.Or(m.VerifySource(), failure) }

func subject(f *llvm.Func) string {
	if f == nil {
		return "the module"
	}
	return "function @" + f.Name()
}
