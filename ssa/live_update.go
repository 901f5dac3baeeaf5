package ssa

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/algo/marks"
	"github.com/idom-go/idom/internal/algo/slice"
)

// A phi stands where two paths from different definitions first meet. So an
// insertion can only add phis, and a deletion can only remove them. Either concerns
// just the variables that are held by a block whose frontier has changed, and
// live_touched.go finds those blocks.

// updateSpace is what the following of an edit reuses.
type updateSpace struct {
	touched  []cfg.Block          // every block whose frontier may have changed
	targets  []cfg.Block          // every reachable block that may have lost a reason
	seen     marks.Set[cfg.Block] // the targets and the region
	climbed  marks.Set[cfg.Block]
	suspects marks.Set[Var]
	pairs    []pair
	blocks   []cfg.Block
}

// follow brings the set up to date with one step of an edit. A split keeps every
// path, and so every frontier: its new block has one predecessor, and needs no phi.
func (l *Live) follow(e cfg.Edit, changes []dom.Change) {
	l.grow()
	switch e.Kind {
	case cfg.EdgeAdded:
		l.findTouched(e, changes)
		l.afterInsertion()
	case cfg.EdgeRemoved:
		l.findTouched(e, changes)
		l.afterDeletion()
	case cfg.BlocksMerged:
		// The second block had no phi, and the same frontier as the first.
		l.moveDefs(e.To, e.From)
	case cfg.BlockRemoved:
		// It has been unreachable since its last edge went.
		l.moveDefs(e.Block, cfg.None)
	case cfg.Rewritten:
		l.restart()
	}
}

// grow makes room for new blocks.
func (l *Live) grow() {
	n := l.tree.Graph().Len()
	l.roles.byBlock = slice.Extend(l.roles.byBlock, n)
	l.frontiers.spans = slice.Extend(l.frontiers.spans, n)
}

// afterInsertion places phis in the frontiers of the touched holders.
func (l *Live) afterInsertion() {
	s := &l.update
	for _, b := range s.touched {
		for _, h := range l.roles.at(b) {
			s.pairs = append(s.pairs, pairOf(h.v, b))
		}
	}
	l.forEachVar(l.placePhis)
}

// afterDeletion checks the targets' phis, of the variables that a touched block holds.
func (l *Live) afterDeletion() {
	s := &l.update
	s.suspects.Clear(l.roles.vars())
	anySuspect := false
	for _, b := range s.touched {
		for _, h := range l.roles.at(b) {
			s.suspects.Add(h.v)
			anySuspect = true
		}
		if !l.tree.Reachable(b) {
			l.clearPhis(b)
		}
	}
	if !anySuspect {
		return
	}
	for _, w := range s.targets {
		for _, h := range l.roles.at(w) {
			if h.role&phiRole != 0 && s.suspects.Has(h.v) {
				s.pairs = append(s.pairs, pairOf(h.v, w))
			}
		}
	}
	l.forEachVar(l.removePhis)
}

// forEachVar calls f with each variable of the pairs and its blocks, and empties them.
func (l *Live) forEachVar(f func(Var, []cfg.Block)) {
	s := &l.update
	slices.Sort(s.pairs)
	for i, p := range s.pairs {
		s.blocks = append(s.blocks, p.block())
		if i+1 == len(s.pairs) || s.pairs[i+1].v() != p.v() {
			f(p.v(), s.blocks)
			s.blocks = s.blocks[:0]
		}
	}
	s.pairs = s.pairs[:0]
}

// clearPhis removes every phi of b. It goes backward, as a removal shifts what follows.
func (l *Live) clearPhis(b cfg.Block) {
	for _, h := range slices.Backward(l.roles.at(b)) {
		if h.role&phiRole != 0 {
			l.removePhi(h.v, b)
		}
	}
}

// moveDefs passes the definitions of a block that is gone, and has no phis, to its
// heir, if it has one.
func (l *Live) moveDefs(gone, heir cfg.Block) {
	for _, h := range slices.Backward(l.roles.at(gone)) {
		l.roles.remove(h.v, gone, defRole)
		if heir != cfg.None {
			l.roles.add(h.v, heir, defRole)
		}
	}
}

// restart follows a batch whose edits were not reported.
func (l *Live) restart() {
	g := l.tree.Graph()
	l.frontiers.forgetAll()
	for b := range cfg.Block(g.Len()) {
		if !g.Has(b) && len(l.roles.at(b)) > 0 {
			l.clearPhis(b)
			l.moveDefs(b, g.Heir(b))
		}
	}
	for v := range Var(l.roles.vars()) {
		l.recompute(v)
	}
}
