// Package listeners keeps lists of callbacks that can be withdrawn.
package listeners

import (
	"iter"
	"slices"
)

// A List holds callbacks of type F in the order of their arrival.
// The zero List is empty.
type List[F any] struct{ entries []*entry[F] }

type entry[F any] struct {
	callback  F
	withdrawn bool
	alone     [1]*entry[F] // spares a list of one its own allocation
}

// Add appends f and returns a function that withdraws it, even in mid-walk.
func (l *List[F]) Add(f F) (stop func()) {
	added := &entry[F]{callback: f}
	if len(l.entries) == 0 {
		l.entries = added.alone[:0]
	}
	l.entries = append(l.entries, added)
	return func() {
		added.withdrawn = true
		if i := slices.Index(l.entries, added); i >= 0 {
			l.entries = slices.Concat(l.entries[:i], l.entries[i+1:]) // a walk keeps the old array
		}
	}
}

// Empty reports whether there are no callbacks.
func (l *List[F]) Empty() bool { return len(l.entries) == 0 }

// All yields the callbacks.
func (l *List[F]) All() iter.Seq[F] {
	return func(yield func(F) bool) {
		for _, e := range l.entries {
			if !e.withdrawn && !yield(e.callback) {
				return
			}
		}
	}
}
