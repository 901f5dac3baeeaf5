package flow

import "errors"

// A Lattice says how facts combine where paths meet. A fact is a value: no function that
// is given one may change it, so copy a map or a slice before you add to it.
type Lattice[Fact any] struct {
	_ struct{} // literals must name their fields, so that more can be added

	// Bottom is the fact of no path at all, which Join leaves out: the empty set for a union, and
	// the full one for an intersection. It is the answer for code that cannot run.
	Bottom Fact
	// Join returns the least fact that covers both, and so holds whichever way control came.
	Join func(a, b Fact) Fact
	// Equal reports whether two facts are the same.
	Equal func(a, b Fact) bool
	// Widen is needed only if facts can grow without end, as ranges can. When a trip round a loop makes
	// the fact old grow to joined, it returns one that covers joined. It must grow only finitely often.
	Widen func(old, joined Fact) Fact
}

func (l Lattice[Fact]) mustBeWhole() {
	if l.Join == nil || l.Equal == nil {
		panic(errors.New("flow: the lattice needs Join and Equal"))
	}
}
