package marks

import "github.com/idom-go/idom/internal/algo/slice"

// A Table gives each key a non-negative number, which is zero until it is set.
// Unlike a [Set], it grows only when told to, so that its owner decides who pays for that.
type Table[K ~int32] struct {
	cells []uint32 // base plus the number; less than base counts as zero
	base  uint32
	top   uint32 // no cell is greater
}

// Grow makes room for the keys below n.
func (t *Table[K]) Grow(n int) { t.cells = slice.Extend(t.cells, n) }

// Clear makes every number zero.
func (t *Table[K]) Clear() {
	t.base = t.top
	if t.base >= 1<<31 { // the next number might not fit
		clear(t.cells)
		t.base, t.top = 0, 0
	}
}

// Get returns the number of k.
func (t *Table[K]) Get(k K) int32 { return int32(max(t.cells[k], t.base) - t.base) }

// Set changes the number of k.
func (t *Table[K]) Set(k K, number int32) {
	cell := t.base + uint32(number)
	t.cells[k], t.top = cell, max(t.top, cell)
}

// Add sets the number of k if that is zero, and reports whether it was.
func (t *Table[K]) Add(k K, number int32) bool {
	if t.cells[k] > t.base {
		return false
	}
	t.Set(k, number)
	return true
}
