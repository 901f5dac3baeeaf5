package ssa

import (
	"slices"

	"github.com/idom-go/idom/cfg"
)

// A pair is a variable and a block in one word, so that pairs sort quickly: by
// variable, and then by block.
type pair uint64

func pairOf(v Var, b cfg.Block) pair { return pair(v)<<32 | pair(b) }
func (p pair) v() Var                { return Var(p >> 32) }
func (p pair) block() cfg.Block      { return cfg.Block(uint32(p)) }

// A phiLog records each coming and going of a phi. The two alternate, so a phi has
// changed if and only if it is recorded an odd number of times.
type phiLog struct {
	toggles []pair
	net     int // the length of toggles when it was last reduced
}

// shortLog is a length that is not worth reducing.
const shortLog = 64

// record notes that a phi came or went. It reduces the log whenever that has
// doubled, so that a log which nobody reads does not grow with every edit.
func (l *phiLog) record(v Var, b cfg.Block) {
	l.toggles = append(l.toggles, pairOf(v, b))
	if len(l.toggles) > 2*l.net+shortLog {
		l.reduce()
	}
}

// reduce sorts the log and cancels equal records two by two.
func (l *phiLog) reduce() {
	slices.Sort(l.toggles)
	odd := l.toggles[:0]
	for _, p := range l.toggles {
		if last := len(odd) - 1; last >= 0 && odd[last] == p {
			odd = odd[:last]
		} else {
			odd = append(odd, p)
		}
	}
	l.toggles, l.net = odd, len(odd)
}

// take empties the log and returns the phis that have changed, in order. They are
// valid until the next record.
func (l *phiLog) take() []pair {
	l.reduce()
	changed := l.toggles
	l.reset()
	return changed
}

func (l *phiLog) reset() { l.toggles, l.net = l.toggles[:0], 0 }
