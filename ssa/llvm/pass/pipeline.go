package pass

import (
	"cmp"
	"fmt"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"github.com/idom-go/idom/ssa/llvm"
)

// A Pipeline is a sequence of passes. Set its fields before the first Run.
type Pipeline struct {
	// VerifyEach checks the function and its live analyses after every pass.
	VerifyEach bool
	// Timed makes WriteStats report the time of each pass, which costs a little.
	Timed bool

	steps    []step
	contexts sync.Pool

	mu                        sync.Mutex // guards the totals here and in steps
	funcs                     int
	trees, postTrees, forests treeTotals
	warnings                  []*llvm.Error
}

// A step is one place in a pipeline.
type step struct {
	*pass
	total effort
}

// Run applies the passes to f. Several goroutines may call it at once, on
// different functions. An error names the pass and the function, which must
// then not be written out.
func (p *Pipeline) Run(f *llvm.Func) error {
	if f.Attrs()&(llvm.OptNone|llvm.Naked) != 0 {
		return nil
	}
	c, ok := p.contexts.Get().(*context)
	if !ok {
		c = &context{efforts: make([]effort, len(p.steps))}
	}
	c.start(f)
	for i := range p.steps {
		c.effort = &c.efforts[i]
		if err := p.apply(p.steps[i].pass, c); err != nil {
			return err
		}
	}
	c.dropLoops()
	p.addUp(c)
	p.contexts.Put(c)
	return nil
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

func (p *Pipeline) apply(pass *pass, c *context) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("internal error in pass %s on function @%s: %v\n\n%s", pass.Name, c.f.Name(), fault, debug.Stack())
		}
	}()
	if p.Timed {
		began := time.Now()
		pass.run(c)
		c.effort.time = time.Since(began)
	} else {
		pass.run(c)
	}
	if p.VerifyEach {
		if err := c.verify(); err != nil {
			return fmt.Errorf("pass %s broke function @%s: %w", pass.Name, c.f.Name(), err)
		}
	}
	return nil
}
