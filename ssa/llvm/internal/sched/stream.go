package sched

import (
	"cmp"
	"sync"

	"github.com/idom-go/idom/internal/algo/slice"
)

// batchBytes is how much source a worker takes at a time: enough to make the
// locking vanish, and little enough for the workers to finish together.
const batchBytes = 32 << 10

// A Stream works on the pieces of a source in batches, and delivers the results in order.
// There is no goroutine for the output: whoever finishes the batch that is due delivers it.
type Stream[Piece, Result any] struct {
	Pieces []Piece
	Extent func(Piece) (start, end int) // in the source
	// NewWorker is called once by each goroutine. What it returns works on one batch at a time,
	// and gets a result that is zero or has been delivered, so as to reuse its memory.
	NewWorker func() func(batch []Piece, result *Result)
	// Deliver is called for one batch at a time. An error ends the stream.
	Deliver func(*Result) error

	batches []batch[Piece, Result]
	window  int // limits the batches that wait for a slow one

	mu       sync.Mutex
	progress sync.Cond
	queue    []int // the batches that are not dealt out yet
	due      int   // the next batch to deliver
	spare    []*Result
	err      error
}

type batch[Piece, Result any] struct {
	pieces []Piece
	early  bool // dealt out ahead of its turn
	done   bool
	result *Result
}

// Run works through a source of the given size, and returns the error that ended the stream.
func (s *Stream[_, _]) Run(workers, size int) error {
	workers = min(workers, len(s.Pieces))
	s.progress.L = &s.mu
	s.window = 32 * workers
	s.plan(workers, size)
	var group sync.WaitGroup
	for range workers {
		group.Go(s.work)
	}
	group.Wait()
	return s.err
}

// plan cuts the source into batches. A giant piece goes first, since one
// worker would otherwise be left alone with it at the end.
func (s *Stream[Piece, Result]) plan(workers, size int) {
	var ordinary []int
	for rest := s.Pieces; len(rest) > 0; {
		start, end := s.Extent(rest[0])
		n := 1
		for ; n < len(rest); n++ {
			if _, next := s.Extent(rest[n]); next-start > batchBytes {
				break
			}
		}
		early := workers > 1 && end-start > max(batchBytes, size/(16*workers))
		if early {
			s.queue = append(s.queue, len(s.batches))
		} else {
			ordinary = append(ordinary, len(s.batches))
		}
		s.batches = append(s.batches, batch[Piece, Result]{pieces: rest[:n], early: early})
		rest = rest[n:]
	}
	s.queue = append(s.queue, ordinary...)
}

func (s *Stream[Piece, Result]) work() {
	do := s.NewWorker()
	var b *batch[Piece, Result]
	defer func() {
		if b != nil { // the caller's code has ended this goroutine
			s.stop(errGoexit)
		}
	}()
	for b = s.take(); b != nil; b = s.take() {
		do(b.pieces, b.result)
		s.handIn(b)
	}
}

// stop makes the workers take no more batches.
func (s *Stream[_, _]) stop(err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.err = err
	s.progress.Broadcast()
}

// take returns the next batch, or nil if there is no more to do.
func (s *Stream[Piece, Result]) take() *batch[Piece, Result] {
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.err == nil && len(s.queue) > 0 {
		b := &s.batches[s.queue[0]]
		if !b.early && s.queue[0] >= s.due+s.window {
			s.progress.Wait()
			continue
		}
		s.queue = s.queue[1:]
		if len(s.spare) > 0 {
			b.result = slice.Pop(&s.spare)
		} else {
			b.result = new(Result)
		}
		return b
	}
	return nil
}

// handIn takes a finished batch and delivers all that are due. A batch stops being done
// before it is delivered and due moves after, so only one goroutine delivers at a time.
func (s *Stream[Piece, Result]) handIn(b *batch[Piece, Result]) {
	s.mu.Lock() // no deferred Unlock: Deliver runs without the lock, and may not return
	b.done = true
	for s.err == nil && s.due < len(s.batches) && s.batches[s.due].done {
		b := &s.batches[s.due]
		b.done = false
		s.mu.Unlock()
		err := s.Deliver(b.result)
		s.mu.Lock()
		s.err = cmp.Or(s.err, err)
		s.spare = append(s.spare, b.result)
		s.due++
		s.progress.Broadcast()
	}
	s.mu.Unlock()
}
