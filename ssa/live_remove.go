package ssa

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/marks"
	"github.com/idom-go/idom/internal/algo/slice"
)

// Block w is in the frontier of exactly the blocks on the tree paths from its
// predecessors up to, but without, its idom. Call a holder on one of those paths a
// reason for w. A phi is needed if and only if a chain of reasons leads from it to a
// definition. To count reasons would not do: the phis of a loop are each other's.

// removalSpace is what the removal of phis reuses.
type removalSpace struct {
	allowance int
	unchecked []cfg.Block          // phis that may no longer be needed
	needed    marks.Set[cfg.Block] // phis shown to stay
	group     []cfg.Block          // phis that so far have only each other for a reason
	inGroup   marks.Set[cfg.Block]
	climbed   marks.Set[cfg.Block]
}

// A search for reasons may climb far, or from many predecessors, to learn about a
// variable with few holders. It gives way to recompute once it has taken as long as
// that would: about this many steps for each holder.
const stepsPerHolder = 2

// removePhis removes those of v's phis in the suspects that are no longer needed, and
// then those that were needed only for them. Every phi that has lost a reason must
// be a suspect.
func (l *Live) removePhis(v Var, suspects []cfg.Block) {
	s := &l.removal
	s.allowance = stepsPerHolder * len(l.roles.holders(v))
	s.unchecked = append(s.unchecked[:0], suspects...)
	s.needed.Clear(l.tree.Graph().Len())
	for len(s.unchecked) > 0 {
		w := slice.Pop(&s.unchecked)
		switch {
		case s.needed.Has(w) || !l.roles.has(v, w, phiRole):
		case l.reachesDef(v, w):
			s.needed.Add(w)
		case s.allowance >= 0:
			l.removeGroup(v)
		}
		if s.allowance < 0 {
			l.recompute(v)
			return
		}
	}
}

// removeGroup removes the phis of the group, and suspects those in their frontiers.
func (l *Live) removeGroup(v Var) {
	s := &l.removal
	for _, b := range s.group {
		l.removePhi(v, b)
		if s.allowance >= 0 {
			frontier := l.frontiers.of(b)
			s.unchecked = append(s.unchecked, frontier...)
			s.allowance -= len(frontier)
		}
	}
}

// reachesDef searches backward from w through the phis that are its reasons. If it
// meets no definition, then the group holds them all, or the allowance is spent.
func (l *Live) reachesDef(v Var, w cfg.Block) bool {
	s := &l.removal
	s.inGroup.Clear(l.tree.Graph().Len())
	s.inGroup.Add(w)
	s.group = append(s.group[:0], w)
	for i := 0; i < len(s.group) && s.allowance >= 0; i++ {
		if l.hasSureReason(v, s.group[i]) {
			return true
		}
	}
	return false
}

// hasSureReason reports whether a definition, or a phi that is known to stay, is a
// reason for w. The other reasons that it meets join the group.
func (l *Live) hasSureReason(v Var, w cfg.Block) bool {
	s, g, idom := &l.removal, l.tree.Graph(), l.tree.Idom(w)
	s.climbed.Clear(g.Len())
	for _, b := range g.Preds(w) {
		s.allowance--
		if s.allowance < 0 {
			return false
		}
		if !l.tree.Reachable(b) {
			continue
		}
		for ; b != idom && s.allowance >= 0 && s.climbed.Add(b); b = l.tree.Idom(b) {
			s.allowance--
			switch r := l.roles.of(v, b); {
			case r&defRole != 0 || s.needed.Has(b):
				return true
			case r == phiRole && s.inGroup.Add(b):
				s.group = append(s.group, b)
			}
		}
	}
	return false
}
