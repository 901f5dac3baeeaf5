// Package marks provides sets and tables of small integers that empty in constant time.
package marks

// A Set holds non-negative integers. The zero Set is empty.
type Set[K ~int32] struct {
	stamps []uint32
	epoch  uint32 // a member's stamp is epoch+1
}

// Clear empties the set and makes room for keys below n.
func (s *Set[K]) Clear(n int) {
	if n > len(s.stamps) {
		// With slice.Extend, Clear would be too large to inline.
		s.stamps = append(s.stamps, make([]uint32, n-len(s.stamps))...)
	}
	s.epoch++
	if s.epoch+1 == 0 {
		clear(s.stamps)
		s.epoch = 0
	}
}

// Grow empties sets and makes room for keys below n. A live analysis does so when
// it is built, or the first edit that needs a set would cost as much as the graph is large.
func Grow[K ~int32](n int, sets ...*Set[K]) {
	for _, s := range sets {
		s.Clear(n)
	}
}

// Has reports whether k is in the set.
func (s *Set[K]) Has(k K) bool { return s.stamps[k] == s.epoch+1 }

// Add puts k in the set and reports whether it was missing.
func (s *Set[K]) Add(k K) bool {
	missing := s.stamps[k] != s.epoch+1
	s.stamps[k] = s.epoch + 1
	return missing
}

// Remove takes k out of the set.
func (s *Set[K]) Remove(k K) { s.stamps[k] = 0 }
