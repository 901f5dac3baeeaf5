package work

import (
	"cmp"
	"fmt"
	"maps"
	"math/bits"
	"slices"
	"strings"
	"time"
)

// An Event is a kind of change that passes count.
type Event int

const (
	AllocaPromoted Event = iota
	PhiPlaced
	ValueFolded
	BranchFolded
	BlockMerged
	BlockBypassed
	blockRemoved
	InstrRemoved
	ValueReused
	StoreRemoved
	SelectFormed
	EdgeThreaded
	InstrCopied
	LoopRepaired
	BlockAdded
	InstrHoisted
	AllocaSplit
	CallInlined
	InvokeRemoved
	AttrInferred
	TailCallMarked
	RecursionRemoved
	VariableMadeConstant
	ArgumentDropped
	SymbolRemoved
	CopyForwarded
	LocationPromoted
	LoopRotated
	LoopUnswitched
	LoopUnrolled
	LoopDeleted
	LoopIdiomFound
	LoopVectorized
	CounterWidened
	numEvents
)

var eventNames = [numEvents]string{
	AllocaPromoted:       "allocas promoted",
	PhiPlaced:            "phis placed",
	ValueFolded:          "values folded",
	BranchFolded:         "branches folded",
	BlockMerged:          "blocks merged",
	BlockBypassed:        "blocks bypassed",
	blockRemoved:         "dead blocks removed",
	InstrRemoved:         "dead instructions removed",
	ValueReused:          "values reused",
	StoreRemoved:         "stores removed",
	SelectFormed:         "selects formed",
	EdgeThreaded:         "edges threaded",
	InstrCopied:          "instructions copied",
	LoopRepaired:         "loops repaired",
	BlockAdded:           "blocks added",
	InstrHoisted:         "instructions hoisted",
	AllocaSplit:          "allocas split",
	CallInlined:          "calls inlined",
	InvokeRemoved:        "invokes made calls",
	AttrInferred:         "attributes inferred",
	TailCallMarked:       "tail calls marked",
	RecursionRemoved:     "recursive calls made jumps",
	VariableMadeConstant: "variables made constant",
	ArgumentDropped:      "arguments dropped",
	SymbolRemoved:        "symbols removed",
	CopyForwarded:        "copies forwarded",
	LocationPromoted:     "locations kept in registers",
	LoopRotated:          "loops rotated",
	LoopUnswitched:       "loops unswitched",
	LoopUnrolled:         "loops unrolled",
	LoopDeleted:          "loops deleted",
	LoopIdiomFound:       "fills and copies found",
	LoopVectorized:       "loops vectorised",
	CounterWidened:       "counters widened",
}

// An Effort is what one pass spent and achieved.
type Effort struct {
	Time    time.Duration
	events  [numEvents]int
	counted uint64         // a bit for each event that may not be zero
	others  map[string]int // what a pass of the user's own has counted
}

// IsZero reports whether there is nothing to take from e, as after most runs of most passes.
func (e *Effort) IsZero() bool { return e.counted == 0 && e.Time == 0 && e.others == nil }

// Take adds other to e, and leaves other zero.
func (e *Effort) Take(other *Effort) {
	e.Time += other.Time
	other.Time = 0
	e.counted |= other.counted
	for ; other.counted != 0; other.counted &= other.counted - 1 {
		event := bits.TrailingZeros64(other.counted)
		e.events[event] += other.events[event]
		other.events[event] = 0
	}
	if other.others != nil {
		for what, n := range other.others {
			e.CountOther(what, n)
		}
		other.others = nil
	}
}

// CountOther counts a kind of change that has no event.
func (e *Effort) CountOther(what string, n int) {
	if e.others == nil {
		e.others = map[string]int{}
	}
	e.others[what] += n
}

// Changes lists the counts for people.
func (e *Effort) Changes() string {
	var changes []string
	for i, n := range e.events {
		if n > 0 {
			changes = append(changes, fmt.Sprint(n, " ", eventNames[i]))
		}
	}
	for _, what := range slices.Sorted(maps.Keys(e.others)) {
		changes = append(changes, fmt.Sprint(e.others[what], " ", what))
	}
	return cmp.Or(strings.Join(changes, ", "), "no change")
}

// Count notes one change.
func (c *Context) Count(e Event) { c.CountMany(e, 1) }

// CountMany notes n changes.
func (c *Context) CountMany(e Event, n int) {
	c.Effort.events[e] += n
	c.Effort.counted |= 1 << uint(e)
}
