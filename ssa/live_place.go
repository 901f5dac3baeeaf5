package ssa

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/df"
	"github.com/idom-go/idom/internal/algo/marks"
)

// placementSpace is what the placing of phis reuses.
type placementSpace struct {
	joins, defs, phis []cfg.Block
	joined            marks.Set[cfg.Block]
	finder            df.Finder
}

// placePhis gives v the phis that it lacks in the iterated frontiers of some of its
// holders. The frontier of every other holder must have its phis already.
func (l *Live) placePhis(v Var, holders []cfg.Block) {
	joins := l.closure(holders, func(w cfg.Block) bool { return l.roles.has(v, w, phiRole) })
	for _, w := range joins {
		if !l.roles.has(v, w, phiRole) {
			l.addPhi(v, w)
		}
	}
}

// recompute finds v's phis afresh, at a cost that follows its holders' frontiers.
func (l *Live) recompute(v Var) {
	s := &l.placement
	s.defs = l.roles.appendBlocks(s.defs[:0], v, defRole)
	s.phis = l.roles.appendBlocks(s.phis[:0], v, phiRole)
	joins := l.iterated(s.defs)
	for _, w := range s.phis {
		if s.joined.Has(w) {
			s.joined.Remove(w)
		} else {
			l.removePhi(v, w)
		}
	}
	for _, w := range joins {
		if s.joined.Has(w) {
			l.addPhi(v, w)
		}
	}
}

// iterated returns the iterated frontier of blocks, on the terms of closure.
func (l *Live) iterated(blocks []cfg.Block) []cfg.Block {
	return l.closure(blocks, func(cfg.Block) bool { return false })
}

// closure returns the iterated frontier of blocks, in no order. It may leave out the
// known blocks, and what only they lead to. The result is valid until the next call,
// and is also in the set joined.
func (l *Live) closure(blocks []cfg.Block, known func(cfg.Block) bool) []cfg.Block {
	s, g := &l.placement, l.tree.Graph()
	s.joins = s.joins[:0]
	s.joined.Clear(g.Len())
	allowance := closureAllowance * sizeOf(g)
	for i := 0; i < len(blocks)+len(s.joins); i++ {
		if allowance < 0 {
			return l.linearClosure(blocks)
		}
		var frontier []cfg.Block
		if i < len(blocks) {
			frontier = l.frontiers.of(blocks[i])
		} else {
			frontier = l.frontiers.of(s.joins[i-len(blocks)])
		}
		allowance -= len(frontier)
		for _, w := range frontier {
			if !s.joined.Has(w) && !known(w) {
				s.joined.Add(w)
				s.joins = append(s.joins, w)
			}
		}
	}
	return s.joins
}

// In a deep nest of loops the frontiers overlap, and their lengths sum to the square
// of the graph's size. So closure reads only this many entries for each block and
// edge, which is about what linearClosure costs at worst.
const closureAllowance = 2

// linearClosure is closure in one pass over the graph, however the frontiers overlap.
func (l *Live) linearClosure(blocks []cfg.Block) []cfg.Block {
	s := &l.placement
	s.joins = s.finder.Iterated(s.joins[:0], l.tree, blocks)
	for _, w := range s.joins {
		s.joined.Add(w)
	}
	return s.joins
}

func (l *Live) addPhi(v Var, b cfg.Block) {
	l.roles.add(v, b, phiRole)
	l.log.record(v, b)
}

func (l *Live) removePhi(v Var, b cfg.Block) {
	l.roles.remove(v, b, phiRole)
	l.log.record(v, b)
}
