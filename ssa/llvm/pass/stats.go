package pass

import (
	"fmt"
	"io"
	"strings"

	"github.com/idom-go/idom/dom"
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
	return fmt.Sprintf("%d full builds for %d functions, %d edge updates, %d budget fallbacks", t.Builds, t.funcs, t.Updates, t.Fallbacks)
}

func (p *Pipeline) addUp(r *runner) {
	stats := r.F.Stats()
	p.mu.Lock()
	defer p.mu.Unlock()
	p.funcs++
	for i := range r.efforts {
		p.steps[i].total.Add(&r.efforts[i])
	}
	p.trees.add(stats.Dom)
	p.postTrees.add(stats.PostDom)
	p.forests.add(stats.Loops)
	p.warnings = append(p.warnings, r.Warnings...)
}

// WriteStats reports, for people, what each pass has changed so far and what it
// and the live trees have cost. Times are summed over all goroutines.
func (p *Pipeline) WriteStats(w io.Writer) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	var out strings.Builder
	for _, s := range p.steps {
		fmt.Fprintf(&out, "%-16s ", s.Name)
		if p.Timed {
			fmt.Fprintf(&out, "%8.2f ms  ", 1000*s.total.Time.Seconds())
		}
		fmt.Fprintln(&out, s.total.Changes())
	}
	fmt.Fprintf(&out, "functions: %d\ndominator trees: %v\npost-dominator trees: %v\nloop forests: %v\n", p.funcs, p.trees, p.postTrees, p.forests)
	_, err := io.WriteString(w, out.String())
	return err
}
