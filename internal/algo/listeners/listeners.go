// Package listeners keeps lists of callbacks that can be withdrawn.
package listeners

import "slices"

// A List holds callbacks in the order of their arrival. The zero List is empty.
type List[Event any] struct {
	entries []entry[Event]
	added   int
	busy    bool
	hasGaps bool
}

type entry[Event any] struct {
	callback func(Event) // nil once withdrawn
	serial   int
}

// Add appends f and returns a function that withdraws it, even during Notify.
func (l *List[Event]) Add(f func(Event)) (stop func()) {
	l.added++
	serial := l.added
	l.entries = append(l.entries, entry[Event]{f, serial})
	return func() {
		for i := range l.entries {
			if l.entries[i].serial == serial {
				l.entries[i].callback, l.hasGaps = nil, true
			}
		}
		if !l.busy {
			l.closeGaps()
		}
	}
}

func (l *List[Event]) closeGaps() {
	l.entries, l.hasGaps = slices.DeleteFunc(l.entries, func(e entry[Event]) bool { return e.callback == nil }), false
}

// Empty reports whether there are no callbacks.
func (l *List[Event]) Empty() bool { return len(l.entries) == 0 }

// Busy reports whether Notify is running.
func (l *List[Event]) Busy() bool { return l.busy }

// Notify calls each callback, which must not call Notify in turn. If one panics,
// the rest still hear of the event before the panic goes on, so that none is left behind.
func (l *List[Event]) Notify(event Event) {
	if len(l.entries) != 1 {
		l.notifyRange(0, len(l.entries), event)
		return
	}
	// The common case needs no loop, and takes half the time.
	l.busy = true
	defer l.finish()
	l.entries[0].callback(event)
}

func (l *List[Event]) notifyRange(next, end int, event Event) {
	l.busy = true
	defer func() {
		if next < end {
			l.notifyRange(next, end, event)
		}
		l.finish()
	}()
	for next < end {
		callback := l.entries[next].callback
		next++
		if callback != nil {
			callback(event)
		}
	}
}

func (l *List[Event]) finish() {
	l.busy = false
	if l.hasGaps {
		l.closeGaps()
	}
}
