package work

import (
	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
)

// A ScopedTable has what a walk down the dominator tree knows of values, and forgets it on the way
// back up. A value without an entry costs four bytes, and nothing is cleared between functions.
type ScopedTable[T any] struct {
	newest  []int32 // by value ID: 1 + an index in entries
	entries []scopedEntry[T]
}

type scopedEntry[T any] struct {
	known T
	id    int32
	hides int32 // as in newest
}

// Get returns what is known of v, or nil. The pointer is good until the next Set.
func (t *ScopedTable[T]) Get(v *llvm.Value) *T {
	if id := v.ID(); id < len(t.newest) && t.newest[id] != 0 {
		return &t.entries[t.newest[id]-1].known
	}
	return nil
}

// Set hides what was known of v.
func (t *ScopedTable[T]) Set(v *llvm.Value, known T) {
	id := v.ID()
	if id >= len(t.newest) {
		t.newest = slice.Extend(t.newest, v.Func().NumValues())
	}
	t.entries = append(t.entries, scopedEntry[T]{known, int32(id), t.newest[id]})
	t.newest[id] = int32(len(t.entries))
}

// Len returns the number of entries, hidden ones included.
func (t *ScopedTable[T]) Len() int { return len(t.entries) }

// Truncate forgets all but the first n entries.
func (t *ScopedTable[T]) Truncate(n int) {
	for i := len(t.entries) - 1; i >= n; i-- {
		t.newest[t.entries[i].id] = t.entries[i].hides
	}
	t.entries = t.entries[:n]
}
