// Package locks has functions that are correct, and some that leak a lock.
package locks

import (
	"os"
	"regexp"
	"slices"
	"sync"
	"testing"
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
	p.left.Lock() // want `p.left is still held after: a: true \(line \d+\), return`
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
	mu.Lock() // want `mu is still held after: a: true`
	if a {
		return
	}
	mu.Unlock()
}

func InLoop(xs []int) {
	for _, x := range xs {
		mu.Lock() // want `mu is still held after: x < 0: true`
		if x < 0 {
			return
		}
		mu.Unlock()
	}
}

func Fatal(t testing.TB, bad bool) { // correct: Fatal never returns
	mu.Lock()
	if bad {
		t.Fatal("bad")
		return
	}
	mu.Unlock()
}

func DeferredClosure(a bool) { // correct
	mu.Lock()
	if a {
		mu.Unlock()
		return
	}
	defer func() { mu.Unlock() }()
}

type Node struct {
	mu     sync.RWMutex
	parent *Node
}

func HandOverHand(n *Node, a bool) { // correct
	n.mu.Lock()
	if a {
		n.mu.Unlock()
		return
	}
	for n.parent != nil {
		n.parent.mu.Lock()
		n.mu.Unlock()
		n = n.parent
	}
	n.mu.Unlock()
}

func Reader(n *Node, a bool) {
	n.mu.RLock() // want `n.mu is still held after: a: false`
	if a {
		n.mu.RUnlock()
	}
}
