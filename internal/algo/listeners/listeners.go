// Package listeners keeps lists of callbacks that can be withdrawn.
package listeners

import "slices"

// A List holds callbacks in the order of their arrival. The zero List is empty.
type List[Event any] struct {
	entries []*entry[Event]
	busy    bool
}

type entry[Event any] struct {
	callback func(Event)      // nil once withdrawn
	alone    [1]*entry[Event] // spares a list of one its own allocation
}

// Add appends f and returns a function that withdraws it, even during Notify.
func (l *List[Event]) Add(f func(Event)) (stop func()) {
	added := &entry[Event]{callback: f}
	if len(l.entries) == 0 {
		l.entries = added.alone[:0]
	}
	l.entries = append(l.entries, added)
	return func() {
		added.callback = nil
		if i := slices.Index(l.entries, added); i >= 0 {
			l.entries = slices.Concat(l.entries[:i], l.entries[i+1:]) // Notify keeps the old array
		}
	}
}

// Empty reports whether there are no callbacks.
func (l *List[Event]) Empty() bool { return len(l.entries) == 0 }

// Busy reports whether Notify is running.
func (l *List[Event]) Busy() bool { return l.busy }

// Notify calls each callback. If one panics, the rest still hear of the event
// before the panic goes on, so that none is left behind.
func (l *List[Event]) Notify(event Event) { l.notify(l.entries, event) }

func (l *List[Event]) notify(rest []*entry[Event], event Event) {
	l.busy = true
	defer func() {
		l.busy = false
		if len(rest) > 0 {
			l.notify(rest, event)
		}
	}()
	for len(rest) > 0 {
		callback := rest[0].callback
		rest = rest[1:]
		if callback != nil {
			callback(event)
		}
	}
}
