// Package worklist provides the queue of an iteration to a fixed point.
package worklist

import "math/bits"

// A Queue is a set of small numbers that gives out the least first. It is a tree of
// words, in which each bit says whether a word of the level below has any.
type Queue struct{ levels [][]uint64 }

// New returns an empty queue for the numbers below n.
func New(n int) *Queue {
	q := new(Queue)
	for n = max(n, 2); n > 1; {
		n = (n + 63) / 64
		q.levels = append(q.levels, make([]uint64, n))
	}
	return q
}

// Add puts i in the queue, if it is not there.
func (q *Queue) Add(i int) {
	for _, level := range q.levels {
		level[i/64] |= 1 << (i % 64)
		i /= 64
	}
}

// Drain removes and yields the least number until none is left. The loop may add more.
func (q *Queue) Drain(yield func(int) bool) {
	for top := len(q.levels) - 1; q.levels[top][0] != 0; {
		least := 0
		for k := top; k >= 0; k-- {
			least = 64*least + bits.TrailingZeros64(q.levels[k][least])
		}
		q.remove(least)
		if !yield(least) {
			return
		}
	}
}

func (q *Queue) remove(i int) {
	for _, level := range q.levels {
		level[i/64] &^= 1 << (i % 64)
		i /= 64
		if level[i] != 0 {
			return
		}
	}
}
