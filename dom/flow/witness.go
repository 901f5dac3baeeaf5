package flow

import "github.com/idom-go/idom/cfg"

// Witness finds a path that explains a fact of a forward problem: one from the entry along which
// Start becomes a fact that isGoal accepts, before the path's last block. It reports whether it found one.
//
// [Forward] says that a variable may be unassigned at a block. Witness then shows how, where [Path] would
// as likely show a way on which all is well.
//
// It follows each path's own fact, and gives up a path whose fact adds nothing to those that came to a block
// before. So it enters a block at most as often as a fact can grow. The path is always real. It is sure to be found,
// and a shortest one, if facts are sets whose members are independent and isGoal asks for one member.
// Otherwise a fact may arise only where paths meet, and have no witness.
func Witness[Fact any](g *cfg.Graph, p Problem[Fact], isGoal func(b cfg.Block, before Fact) bool) (path []cfg.Arc, found bool) {
	p.Lattice.mustBeWhole()
	s := search{visits: []visit{{block: g.Entry()}}}
	facts := []Fact{p.Start} // by visit
	arrived := map[cfg.Block]arrivals[Fact]{g.Entry(): {p.Start, 1}}
	for next := 0; next < len(s.visits); next++ {
		b, after := s.visits[next].block, facts[next]
		if isGoal(b, after) {
			return s.pathTo(next), true
		}
		if p.Block != nil {
			after = p.Block(b, after)
		}
		for i, succ := range g.Succs(b) {
			fact, isTaken := p.along(cfg.Arc{From: b, Index: i}, after)
			if soFar := arrived[succ]; isTaken && soFar.add(p.Lattice, fact) {
				arrived[succ] = soFar
				s.visits, facts = append(s.visits, visit{succ, int32(next), int32(i)}), append(facts, fact)
			}
		}
	}
	return nil, false
}

// arrivals sums up the facts that have come to a block.
type arrivals[Fact any] struct {
	joined Fact
	count  int
}

// maxExact is how many facts may come to a block before a lattice that needs widening gets it.
const maxExact = 16

// add reports whether a fact is news.
func (a *arrivals[Fact]) add(lattice Lattice[Fact], fact Fact) bool {
	if a.count > 0 {
		fact = lattice.Join(a.joined, fact)
		if lattice.Equal(fact, a.joined) {
			return false
		}
	}
	if a.count >= maxExact && lattice.Widen != nil {
		fact = lattice.Widen(a.joined, fact)
	}
	a.joined = fact
	a.count++
	return true
}
