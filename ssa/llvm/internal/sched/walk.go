package sched

import (
	"container/heap"
	"sync"
	"sync/atomic"

	"github.com/idom-go/idom/internal/algo/slice"
)

// A Walk runs jobs, numbered from 0, of which some wait for earlier ones.
type Walk struct {
	jobs      []job
	newWorker func() func(job int) error
	workers   sync.WaitGroup

	mu      sync.Mutex
	wake    sync.Cond
	ready   readyQueue
	left    int
	surplus int // workers that stood in for one that was waiting, and may go
}

type job struct {
	waiting   int   // for this many others
	followers []int // wait for this one
	err       error
	hasEnded  atomic.Bool
	end       sync.WaitGroup
}

// A readyQueue gives out the earliest job first. One worker then never has to
// wait in [Walk.Await], and several seldom do.
type readyQueue []int

func (q readyQueue) Len() int           { return len(q) }
func (q readyQueue) Less(i, j int) bool { return q[i] < q[j] }
func (q readyQueue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *readyQueue) Push(job any)      { *q = append(*q, job.(int)) }
func (q *readyQueue) Pop() any          { return slice.Pop((*[]int)(q)) }

// NewWalk returns a walk of n jobs, which can be run once.
func NewWalk(n int) *Walk {
	w := &Walk{jobs: make([]job, n), left: n}
	w.wake.L = &w.mu
	return w
}

// Order keeps a job from starting until an earlier one has ended.
func (w *Walk) Order(earlier, later int) {
	w.jobs[later].waiting++
	w.jobs[earlier].followers = append(w.jobs[earlier].followers, later)
}

// Run does every job, and returns the error of the earliest that failed. Each goroutine
// calls newWorker once, and does its jobs with the result.
func (w *Walk) Run(workers int, newWorker func() func(job int) error) error {
	w.newWorker = newWorker
	for i := range w.jobs {
		w.jobs[i].end.Add(1)
		if w.jobs[i].waiting == 0 {
			w.ready = append(w.ready, i) // a sorted list is a heap
		}
	}
	for range min(workers, len(w.jobs)) {
		w.workers.Go(w.work)
	}
	w.workers.Wait()
	for i := range w.jobs {
		if err := w.jobs[i].err; err != nil {
			return err
		}
	}
	return nil
}

// Await waits for the end of a job and reports whether it succeeded. Only a later job may ask.
func (w *Walk) Await(earlier int) bool {
	j := &w.jobs[earlier]
	if !j.hasEnded.Load() {
		w.workers.Go(w.work) // the job may not have a worker yet
		j.end.Wait()
		w.mu.Lock()
		w.surplus++
		w.mu.Unlock()
	}
	return j.err == nil
}

const noJob = -1

func (w *Walk) work() {
	do := w.newWorker()
	current := noJob
	defer func() {
		if current != noJob { // the job has ended this goroutine, and others may wait for it
			w.finish(current, errGoexit)
			w.workers.Go(w.work)
		}
	}()
	for current = w.take(); current != noJob; current = w.take() {
		w.finish(current, do(current))
	}
}

// take returns a job that may start, or noJob if this worker is done.
func (w *Walk) take() int {
	w.mu.Lock()
	defer w.mu.Unlock()
	for w.surplus == 0 && w.left > 0 {
		if len(w.ready) > 0 {
			return heap.Pop(&w.ready).(int)
		}
		w.wake.Wait()
	}
	w.surplus = max(0, w.surplus-1)
	return noJob
}

func (w *Walk) finish(i int, err error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	j := &w.jobs[i]
	j.err = err
	j.hasEnded.Store(true)
	j.end.Done()
	for _, follower := range j.followers {
		w.jobs[follower].waiting--
		if w.jobs[follower].waiting == 0 {
			heap.Push(&w.ready, follower)
		}
	}
	w.left--
	if len(w.ready) > 1 || w.left == 0 || w.surplus > 0 { // this worker takes the first itself
		w.wake.Broadcast()
	}
}
