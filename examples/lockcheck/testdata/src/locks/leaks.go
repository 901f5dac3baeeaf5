// Package locks has functions that are correct, and some that leak a lock on each line that says so.
package locks

import (
	"os"
	"regexp"
	"slices"
	"sync"
)

var mu sync.Mutex

func use(...any) {}

func TwoUnlocks(a bool) int { // correct
	mu.Lock()
	if a {
		mu.Unlock()
		return 1
	}
	mu.Unlock()
	return 0
}

func Server(c chan int) { // correct, and never returns
	for {
		v := <-c
		mu.Lock()
		if v > 0 {
			use(v)
		}
		mu.Unlock()
	}
}

func Select(a, b chan int) { // correct, no panic in the source
	mu.Lock()
	select {
	case <-a:
		use(1)
	case <-b:
		use(2)
	}
	mu.Unlock()
}

func RangeFunc(xs []string) { // correct, no panic in the source
	mu.Lock()
	for x := range slices.Values(xs) {
		use(regexp.MustCompile("a").MatchString(x))
	}
	mu.Unlock()
}

func Exit() { // the Unlock never runs
	mu.Lock()
	os.Exit(1)
	mu.Unlock()
}

func Deferred(a bool) { // correct
	mu.Lock()
	defer mu.Unlock()
	if a {
		return
	}
	mu.Unlock()
	use(1)
	mu.Lock()
}

func Sometimes(a bool) { // correct
	if a {
		mu.Lock()
	}
	use(1)
	if a {
		mu.Unlock()
	}
}

func Acquire() { mu.Lock() } // correct: the caller unlocks

type Pair struct{ left, right sync.Mutex }

func (p *Pair) Other(a bool) {
	p.left.Lock() // leaks
	p.right.Lock()
	if a {
		p.right.Unlock()
		return
	}
	p.right.Unlock()
	p.left.Unlock()
}

func Again(a bool) {
	mu.Lock()
	mu.Unlock()
	mu.Lock() // leaks
	if a {
		return
	}
	mu.Unlock()
}

func InLoop(xs []int) {
	for _, x := range xs {
		mu.Lock() // leaks
		if x < 0 {
			return
		}
		mu.Unlock()
	}
}
