package llvm

import (
	"hash/maphash"

	"github.com/idom-go/idom/cfg"
)

// An arena holds the memory of one function. A worker that is done with the
// function resets the arena and parses the next into the same, still cached, memory.
type arena struct {
	supply
	consts valueTable
	byID   []*Block

	looseConsts []*Value // of a compacted function: the constants that are not yet in consts

	// Scratch space.
	edges   []cfg.Edge
	flags   []bool
	entries []*Value
}

func (a *arena) reset() {
	a.values.reset()
	a.uses.reset()
	a.blocks.reset()
	a.consts.reset()
	a.byID = a.byID[:0]
}

// A supply is the memory that one worker hands to one function after another, where
// all are kept. Each goes on where the last left off, so none has room to spare.
type supply struct {
	values slab[Value]
	uses   slab[use]
	blocks slab[Block]
}

// lend lets a take its memory from s. A nil supply lends nothing.
func (s *supply) lend(a *arena) {
	if s != nil {
		a.supply = *s
	}
}

func (s *supply) reclaim(a *arena) {
	if s != nil {
		*s, a.supply = a.supply, supply{}
	}
}

// A slab hands out zeroed memory from chunks that never move.
type slab[T any] struct {
	chunks [][]T
	inUse  int // chunks that have been handed out from
	free   []T // the rest of the last of those
}

func (s *slab[T]) one() *T {
	if len(s.free) == 0 {
		s.grow(1)
	}
	taken := &s.free[0]
	s.free = s.free[1:]
	return taken
}

func (s *slab[T]) take(n int) []T {
	if n > len(s.free) {
		s.grow(n)
	}
	taken := s.free[:n:n]
	s.free = s.free[n:]
	return taken
}

func (s *slab[T]) grow(n int) {
	if s.inUse == len(s.chunks) {
		s.chunks = append(s.chunks, nil)
	}
	if len(s.chunks[s.inUse]) < n {
		// Small chunks first, so that a module of small functions stays small.
		s.chunks[s.inUse] = make([]T, max(n, 8<<min(s.inUse, 7)))
	}
	s.free = s.chunks[s.inUse]
	s.inUse++
}

func (s *slab[T]) reset() {
	for i, chunk := range s.chunks[:s.inUse] {
		if i == s.inUse-1 {
			chunk = chunk[:len(chunk)-len(s.free)]
		}
		clear(chunk)
	}
	s.inUse, s.free = 0, nil
}

// A valueTable is a hash table of values. Unlike a Go map it shrinks when it is
// reset, so one large function does not slow down each small one after it.
type valueTable struct {
	entries, spare []valueEntry
	count          int
}

type valueEntry struct {
	hash uint64
	val  *Value
}

var hashSeed = maphash.MakeSeed()

func hashString(s string) uint64 { return maphash.String(hashSeed, s) }

func (t *valueTable) reset() { t.entries, t.count = t.entries[:0], 0 }

// place returns the place of the value with this hash that matches. If the
// place is nil, the caller may fill it.
func (t *valueTable) place(hash uint64, matches func(*Value) bool) **Value {
	if 2*t.count >= len(t.entries) {
		t.grow()
	}
	for i := hash; ; i++ {
		s := &t.entries[i&uint64(len(t.entries)-1)]
		if s.val == nil {
			s.hash = hash
			t.count++
			return &s.val
		}
		if s.hash == hash && matches(s.val) {
			return &s.val
		}
	}
}

func (t *valueTable) grow() {
	old, size := t.entries, max(32, 4*len(t.entries))
	t.entries, t.spare = append(t.spare[:0], make([]valueEntry, size)...), old
	for _, s := range old {
		if s.val != nil {
			i := s.hash
			for t.entries[i&uint64(size-1)].val != nil {
				i++
			}
			t.entries[i&uint64(size-1)] = s
		}
	}
}
