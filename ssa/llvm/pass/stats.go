package pass

import (
	"fmt"
	"io"
	"strings"

	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// treeTotals sums up one kind of tree over all functions.
type treeTotals struct {
	funcs int // that needed one
	dom.Stats
}

func (t *treeTotals) add(s dom.Stats) {
	if s.Builds == 0 {
		return
	}
	t.funcs++
	t.Updates += s.Updates
	t.Builds += s.Builds
	t.Fallbacks += s.Fallbacks
}

func (t treeTotals) String() string {
	return fmt.Sprintf("%d full builds for %d functions, %d edge updates, %d budget fallbacks",
		t.Builds, t.funcs, t.Updates, t.Fallbacks)
}

// addUp takes what a runner has counted, and then the runner itself.
func (p *Pipeline) addUp(steps []step, r *runner) {
	p.mu.Lock()
	for i := range steps {
		if !r.efforts[i].IsZero() {
			steps[i].total.Take(&r.efforts[i])
		}
	}
	p.warnings = append(p.warnings, r.Warnings...)
	p.remarks = append(p.remarks, r.Remarks.List...)
	p.mu.Unlock()
	p.runners.Put(r)
}

func (p *Pipeline) countAnalyses(f *llvm.Func) {
	stats := f.Stats()
	p.mu.Lock()
	defer p.mu.Unlock()
	p.funcs++
	p.trees.add(stats.Dom)
	p.postTrees.add(stats.PostDom)
	p.forests.add(stats.Loops)
	p.memories.add(dom.Stats{Builds: stats.Others})
}

// countRevisit notes a second visit that has changed a function, whose first had dropped its analyses.
func (p *Pipeline) countRevisit(before, after llvm.Stats) {
	builds := func(s llvm.Stats) int { return s.Dom.Builds + s.PostDom.Builds + s.Loops.Builds + s.Others }
	p.mu.Lock()
	defer p.mu.Unlock()
	p.revisits++
	p.rebuilds += builds(after) - builds(before)
}

// WriteStats reports, for people, what each pass has changed so far and what it
// and the live analyses have cost. Times are summed over all goroutines.
func (p *Pipeline) WriteStats(w io.Writer) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	var out strings.Builder
	for _, s := range p.steps {
		if (s.visit != everyFunction || s.goesBack > 0) && s.total.Changes() == new(work.Effort).Changes() {
			continue
		}
		fmt.Fprintf(&out, "%-16s ", s.Name)
		if p.Timed {
			fmt.Fprintf(&out, "%8.2f ms  ", 1000*s.total.Time.Seconds())
		}
		fmt.Fprintln(&out, s.total.Changes())
	}
	fmt.Fprintf(&out, "functions: %d\n", p.funcs)
	fmt.Fprintf(&out, "dominator trees: %v\n", p.trees)
	fmt.Fprintf(&out, "post-dominator trees: %v\n", p.postTrees)
	fmt.Fprintf(&out, "loop forests: %v\n", p.forests)
	fmt.Fprintf(&out, "Memory SSA and values: %d full builds for %d functions\n", p.memories.Builds, p.memories.funcs)
	if p.revisits > 0 {
		fmt.Fprintf(&out, "second visits: %d, with %d more builds of analyses\n", p.revisits, p.rebuilds)
	}
	_, err := io.WriteString(w, out.String())
	return err
}
