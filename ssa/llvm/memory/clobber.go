package memory

import (
	"slices"

	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
)

// maxSteps is the most states that one search passes. Where it gives up, its answer
// is still safe: nothing after that state writes the location.
const maxSteps = 100

// walk is the working space of a search.
type walk struct {
	steps        int
	earlierSteps int // of the searches before
	pending      []State
	seen         []State
}

// Writer returns what may have written the bytes that a load reads: the nearest
// definition that may write them, or a phi behind which one may, or the entry.
// The search is bounded, so it may stop early, at a state that does not write them.
// In any case, nothing between the result and the load does.
func (s *SSA) Writer(load *llvm.Value) State {
	if s.aliases == nil || s.aliasesEdits != s.f.Edits() {
		s.aliases, s.aliasesEdits = NewAliases(s.f), s.f.Edits()
	}
	return s.WriterOf(s.aliases, Accessed(load), s.Before(load))
}

// WriterOf is [SSA.Writer] for any location, from a given state backward. No
// instruction between the result and that state writes the location.
func (s *SSA) WriterOf(a *Aliases, l Location, state State) State {
	s.walk.earlierSteps += s.walk.steps
	for s.walk.steps = 0; s.walk.steps < maxSteps; s.walk.steps++ {
		switch {
		case state.Def != nil:
			if a.MayWrite(state.Def, l) {
				return state
			}
			state = s.Before(state.Def)
		case state.Phi != nil && l.IsFixedAt(state.Phi):
			above := s.AtEnd(s.f.Block(s.f.Dom().Idom(state.Phi.ID())))
			if !s.isUntouched(a, l, state, above) {
				return state
			}
			state = above
		default:
			return state
		}
	}
	return state
}

// Steps returns how many states all searches for writers have passed, so that a pass can bound its work.
func (s *SSA) Steps() int { return s.walk.earlierSteps + s.walk.steps }

// isUntouched reports whether nothing writes l on any way from the state at the end of a phi's idom to the phi.
func (s *SSA) isUntouched(a *Aliases, l Location, phi, above State) bool {
	w := &s.walk
	w.pending, w.seen = append(w.pending[:0], phi), append(w.seen[:0], above)
	for len(w.pending) > 0 {
		state := slice.Pop(&w.pending)
		w.steps++
		switch {
		case w.steps > maxSteps:
			return false
		case slices.Contains(w.seen, state):
		case state.Def != nil:
			if a.MayWrite(state.Def, l) {
				return false
			}
			w.seen, w.pending = append(w.seen, state), append(w.pending, s.Before(state.Def))
		case state.Phi != nil:
			w.seen = append(w.seen, state)
			for pred := range state.Phi.Preds() {
				if w.steps+len(w.pending) > maxSteps {
					return false
				}
				if s.f.Dom().Reachable(pred.ID()) {
					w.pending = append(w.pending, s.AtEnd(pred))
				} else {
					w.steps++
				}
			}
		}
	}
	return true
}
