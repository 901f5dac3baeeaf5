package pass

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/idom-go/idom/dom"
)

// An event is a kind of change that passes count.
type event int

const (
	slotPromoted event = iota
	phiPlaced
	valueFolded
	branchFolded
	blockMerged
	blockBypassed
	blockRemoved
	instrRemoved
	valueReused
	storeRemoved
	selectFormed
	edgeThreaded
	instrCopied
	loopRepaired
	blockAdded
	instrHoisted
	numEvents
)

var eventNames = [numEvents]string{
	slotPromoted:  "slots promoted",
	phiPlaced:     "phis placed",
	valueFolded:   "values folded",
	branchFolded:  "branches folded",
	blockMerged:   "blocks merged",
	blockBypassed: "blocks bypassed",
	blockRemoved:  "dead blocks removed",
	instrRemoved:  "dead instructions removed",
	valueReused:   "values reused",
	storeRemoved:  "stores removed",
	selectFormed:  "selects formed",
	edgeThreaded:  "edges threaded",
	instrCopied:   "instructions copied",
	loopRepaired:  "loops repaired",
	blockAdded:    "blocks added",
	instrHoisted:  "instructions hoisted",
}

// An effort is what one pass spent and achieved.
type effort struct {
	time   time.Duration
	events [numEvents]int
}

func (c *context) count(e event) { c.effort.events[e]++ }

// treeTotals sums up one kind of tree over all functions.
type treeTotals struct {
	funcs int // that needed one
	dom.Stats
}

func (t *treeTotals) add(s dom.Stats) {
	t.funcs++
	t.Updates += s.Updates
	t.Builds += s.Builds
	t.Fallbacks += s.Fallbacks
}

func (t treeTotals) String() string {
	return fmt.Sprintf("%d full builds for %d functions, %d edge updates, %d budget fallbacks", t.Builds, t.funcs, t.Updates, t.Fallbacks)
}

func (p *Pipeline) addUp(c *context) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.funcs++
	for i := range c.efforts {
		total := &p.steps[i].total
		total.time += c.efforts[i].time
		for e, n := range c.efforts[i].events {
			total.events[e] += n
		}
	}
	if c.f.HasDom() {
		p.trees.add(c.f.Dom().Stats())
	}
	if c.postStats.Builds > 0 {
		p.postTrees.add(c.postStats)
	}
	if c.forestStats.Builds > 0 {
		p.forests.add(c.forestStats)
	}
	p.warnings = append(p.warnings, c.warnings...)
}

// WriteStats reports, for people, what each pass has changed so far and what it
// and the live trees have cost. Times are summed over all goroutines.
func (p *Pipeline) WriteStats(w io.Writer) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	var out strings.Builder
	for _, s := range p.steps {
		var changes []string
		for e, n := range s.total.events {
			if n > 0 {
				changes = append(changes, fmt.Sprint(n, " ", eventNames[e]))
			}
		}
		if changes == nil {
			changes = []string{"no change"}
		}
		fmt.Fprintf(&out, "%-16s ", s.Name)
		if p.Timed {
			fmt.Fprintf(&out, "%8.2f ms  ", 1000*s.total.time.Seconds())
		}
		fmt.Fprintln(&out, strings.Join(changes, ", "))
	}
	fmt.Fprintf(&out, "functions: %d\ndominator trees: %v\npost-dominator trees: %v\nloop forests: %v\n", p.funcs, p.trees, p.postTrees, p.forests)
	_, err := io.WriteString(w, out.String())
	return err
}
