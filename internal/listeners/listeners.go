// Package listeners keeps lists of callbacks that can be withdrawn.
package listeners

import "slices"

// A List holds callbacks of type F in the order of their arrival.
// The zero List is empty.
type List[F any] struct{ entries []*F }

// Add appends f and returns a function that withdraws it.
func (l *List[F]) Add(f F) (stop func()) {
	l.entries = append(l.entries, &f)
	return func() {
		// Copy, so that a callback may withdraw itself while the list is walked.
		l.entries = slices.DeleteFunc(slices.Clone(l.entries), func(e *F) bool { return e == &f })
	}
}

// All returns the current callbacks.
func (l *List[F]) All() []*F { return l.entries }
