package pass

import (
	"cmp"
	"fmt"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// A Pipeline is a sequence of passes. Set its fields before the first Run.
type Pipeline struct {
	// VerifyEach checks the function and its live analyses after every pass.
	VerifyEach bool
	// Timed makes WriteStats report the time of each pass, which costs a little.
	Timed bool

	steps   []step
	runners sync.Pool

	mu                        sync.Mutex // guards the totals here and in steps
	funcs                     int
	trees, postTrees, forests treeTotals
	warnings                  []*llvm.Error
}

// A step is one place in a pipeline.
type step struct {
	*pass
	total work.Effort
}

// Run applies the passes to f. Several goroutines may call it at once, on
// different functions. An error names the pass and the function, which must
// then not be written out.
func (p *Pipeline) Run(f *llvm.Func) error {
	if f.Attrs()&(llvm.OptNone|llvm.Naked) != 0 {
		return nil
	}
	r, ok := p.runners.Get().(*runner)
	if !ok {
		r = &runner{efforts: make([]work.Effort, len(p.steps))}
	}
	r.Start(f)
	r.Warnings = nil
	clear(r.efforts)
	for i := range p.steps {
		r.Effort = &r.efforts[i]
		if err := p.apply(p.steps[i].pass, &r.Context); err != nil {
			return err
		}
	}
	p.addUp(r)
	p.runners.Put(r)
	return nil
}

// A runner takes one function at a time through the pipeline.
type runner struct {
	work.Context
	efforts []work.Effort // one for each step
}

// Warnings returns what the passes have had to leave undone, in source order.
func (p *Pipeline) Warnings() []*llvm.Error {
	p.mu.Lock()
	defer p.mu.Unlock()
	warnings := slices.SortedFunc(slices.Values(p.warnings), func(a, b *llvm.Error) int {
		return cmp.Or(cmp.Compare(a.File, b.File), a.Line-b.Line, a.Col-b.Col, cmp.Compare(a.Msg, b.Msg))
	})
	return slices.CompactFunc(warnings, func(a, b *llvm.Error) bool { return *a == *b })
}

func (p *Pipeline) apply(pass *pass, c *work.Context) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("internal error in pass %s on function @%s: %v\n\n%s", pass.Name, c.F.Name(), fault, debug.Stack())
		}
	}()
	var began time.Time
	if p.Timed {
		began = time.Now()
	}
	if err := pass.runOn(c); err != nil {
		return fmt.Errorf("pass %s on function @%s: %w", pass.Name, c.F.Name(), err)
	}
	if p.Timed {
		c.Effort.Time = time.Since(began)
	}
	if p.VerifyEach {
		if err := c.F.Verify(); err != nil {
			return fmt.Errorf("pass %s broke function @%s: %w", pass.Name, c.F.Name(), err)
		}
	}
	return nil
}
