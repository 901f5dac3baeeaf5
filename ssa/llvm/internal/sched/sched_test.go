package sched

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"
)

func TestJobsSeeEarlierOnes(t *testing.T) {
	for _, workers := range []int{1, 8} {
		const n = 500
		w := NewWalk(n)
		for i := 1; i < n; i++ {
			w.Order(i/2, i)
		}
		ran := make([]bool, n)
		err := w.Run(workers, func() func(int) error {
			return func(i int) error {
				if i > 0 && !ran[i/2] {
					t.Errorf("job %d starts before job %d has ended", i, i/2)
				}
				if i > 0 && (w.Await(i-1) != (i%100 != 0) || !ran[i-1]) {
					t.Errorf("job %d is told the wrong thing of the one before", i)
				}
				ran[i] = true
				if i%100 == 99 {
					return fmt.Errorf("job %d", i)
				}
				return nil
			}
		})
		if fmt.Sprint(err) != "job 99" || slices.Contains(ran, false) {
			t.Errorf("%d workers: error %v; first job without a turn: %d", workers, err, slices.Index(ran, false))
		}
	}
}

func TestGoexitDoesNotStrandAWalk(t *testing.T) {
	w := NewWalk(2)
	w.Order(0, 1)
	err := w.Run(1, func() func(int) error {
		return func(int) error { runtime.Goexit(); return nil }
	})
	if err != errGoexit {
		t.Errorf("error = %v", err)
	}
}

func TestStreamDeliversInOrderUntilAnError(t *testing.T) {
	const pieceBytes, last = batchBytes / 3, 2000
	pieces := make([]int, 3000)
	for i := range pieces {
		pieces[i] = i
	}
	enough := errors.New("enough")
	for _, workers := range []int{1, 8} {
		var got []int
		s := Stream[int, []int]{
			Pieces: pieces,
			Extent: func(i int) (int, int) { return i * pieceBytes, (i + 1) * pieceBytes },
			NewWorker: func() func([]int, *[]int) {
				return func(batch []int, result *[]int) { *result = append((*result)[:0], batch...) }
			},
			Deliver: func(result *[]int) error {
				got = append(got, *result...)
				if slices.Contains(*result, last) {
					return enough
				}
				return nil
			},
		}
		if err := s.Run(workers, len(pieces)*pieceBytes); err != enough || !slices.Equal(got, pieces[:last+1]) {
			t.Errorf("%d workers: %d pieces, error %v", workers, len(got), err)
		}
	}
}

func TestResumeRepeatsAPanic(t *testing.T) {
	Resume(errors.New("an ordinary error"))
	defer func() {
		if got := fmt.Sprint(recover()); !strings.HasPrefix(got, "oops\n\nin job 1:") {
			t.Errorf("recovered %.40q", got)
		}
	}()
	Resume(Panicked("oops", "job 1"))
}
