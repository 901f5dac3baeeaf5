// Package preorder provides the work queue of a frontier closure.
//
// When the last block in the dominator tree's preorder is always taken first,
// no block turns up after one of its dominators has been taken. A scan may then
// skip the subtrees of all blocks queued so far, and the closure is linear.
package preorder

import "github.com/idom-go/idom/cfg"

// A Queue is a binary heap of blocks that gives the greatest first. Unlike
// container/heap, it does not allocate for each element.
type Queue struct {
	Compare func(a, b cfg.Block) int
	heap    []cfg.Block
}

// Len returns the number of blocks in the queue.
func (q *Queue) Len() int { return len(q.heap) }

// Clear empties the queue.
func (q *Queue) Clear() { q.heap = q.heap[:0] }

// Peek returns the greatest block.
func (q *Queue) Peek() cfg.Block { return q.heap[0] }

// Push adds b.
func (q *Queue) Push(b cfg.Block) {
	q.heap = append(q.heap, b)
	i := len(q.heap) - 1
	for ; i > 0 && q.Compare(q.heap[(i-1)/2], b) < 0; i = (i - 1) / 2 {
		q.heap[i] = q.heap[(i-1)/2]
	}
	q.heap[i] = b
}

// Pop removes and returns the greatest block.
func (q *Queue) Pop() cfg.Block {
	heap, n := q.heap, len(q.heap)-1
	first, b, i := heap[0], heap[n], 0
	for child := 1; child < n; i, child = child, 2*child+1 {
		if child+1 < n && q.Compare(heap[child+1], heap[child]) > 0 {
			child++
		}
		if q.Compare(heap[child], b) <= 0 {
			break
		}
		heap[i] = heap[child]
	}
	heap[i], q.heap = b, heap[:n]
	return first
}
