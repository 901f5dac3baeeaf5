package flow

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/internal/algo/arcs"
	"github.com/idom-go/idom/internal/algo/misuse"
	"github.com/idom-go/idom/internal/algo/worklist"
)

// A Problem says what the code of a graph does to facts. Block and Arc may be called many times for
// one place, and must be monotone: from a fact that covers more, they give one that covers no less.
type Problem[Fact any] struct {
	_ struct{} // literals must name their fields, so that more can be added

	Lattice Lattice[Fact]
	// Start holds where the flow begins: before the entry, or in a backward
	// problem after each block that has no successors.
	Start Fact
	// Block returns the fact after b from the one before it, or in a backward problem the reverse.
	// If it is nil, blocks change nothing.
	Block func(b cfg.Block, fact Fact) Fact
	// Arc returns what a fact becomes along one edge, such as by the outcome of a test. It
	// returns false if the edge cannot be taken with that fact. If it is nil, edges change nothing.
	Arc func(a cfg.Arc, fact Fact) (Fact, bool)
}

func (p *Problem[Fact]) along(a cfg.Arc, fact Fact) (Fact, bool) {
	if p.Arc == nil {
		return fact, true
	}
	return p.Arc(a, fact)
}

// A Solution has the facts at both ends of each block.
type Solution[Fact any] struct {
	before, after []Fact // by block
	reached       []bool
}

// Before returns the fact at the start of b, in either direction of flow.
func (s *Solution[Fact]) Before(b cfg.Block) Fact { return s.before[s.known(b)] }

// After returns the fact at the end of b.
func (s *Solution[Fact]) After(b cfg.Block) Fact { return s.after[s.known(b)] }

// Reached reports whether b has been solved. It has not, and its facts are Bottom, if the entry cannot
// reach it, or in a forward problem only by edges that [Problem.Arc] refuses.
func (s *Solution[Fact]) Reached(b cfg.Block) bool { return s.reached[s.known(b)] }

func (s *Solution[Fact]) known(b cfg.Block) cfg.Block {
	if uint(b) >= uint(len(s.reached)) {
		panic(misuse.MissingBlock(b))
	}
	return b
}

// Forward finds what holds at each block of the forest's graph, whatever path led there from the entry.
//
// Without Widen the result is the least solution, in irreducible graphs too. Inner loops settle first,
// and a block runs again only when its fact has grown. Widen is applied only along the edges that
// lead back to the header of a loop, so an inner loop does not blur what an outer one knows.
func Forward[Fact any](forest *loop.Forest, p Problem[Fact]) *Solution[Fact] {
	g := forest.Tree().Graph()
	s := newSolver(g, p, nestedOrder(forest))
	s.offer(g.Entry(), p.Start, false)
	s.run(func(b cfg.Block) {
		for i, succ := range g.Succs(b) {
			s.pass(cfg.Arc{From: b, Index: i}, b, succ)
		}
	})
	return &Solution[Fact]{s.in, s.out, s.reached}
}

// Backward finds what holds at each block, whatever path leads on from there, on the terms of [Forward].
// It solves each block that the entry reaches. One that leads to no exit, as in an endless loop, starts from Bottom.
func Backward[Fact any](forest *loop.Forest, p Problem[Fact]) *Solution[Fact] {
	g := forest.Tree().Graph()
	order := nestedOrder(forest)
	slices.Reverse(order)
	s, table := newSolver(g, p, order), arcs.New(g)
	for _, b := range order {
		if len(g.Succs(b)) == 0 {
			s.offer(b, p.Start, false)
		}
		s.pending.Add(int(s.place[b]))
	}
	s.run(func(b cfg.Block) {
		for input, pred := range g.Preds(b) {
			if forest.Tree().Reachable(pred) {
				s.pass(table.Into(b, input), b, pred)
			}
		}
	})
	for _, b := range order {
		s.reached[b] = true
	}
	return &Solution[Fact]{s.out, s.in, s.reached}
}

// A solver sees a problem in the direction of its flow. A block hands its fact on to its
// neighbours, which add it to what they have. So a wide join is never read whole.
type solver[Fact any] struct {
	Problem[Fact]
	order   []cfg.Block
	place   []int32 // by block, in order
	in, out []Fact
	reached []bool // some fact has been offered to the block
	pending *worklist.Queue
}

func newSolver[Fact any](g *cfg.Graph, p Problem[Fact], order []cfg.Block) *solver[Fact] {
	p.Lattice.mustBeWhole()
	s := &solver[Fact]{Problem: p, order: order, pending: worklist.New(len(order))}
	s.place, s.reached = make([]int32, g.Len()), make([]bool, g.Len())
	s.in = slices.Repeat([]Fact{p.Lattice.Bottom}, g.Len())
	s.out = slices.Clone(s.in)
	for i, b := range order {
		s.place[b] = int32(i)
	}
	return s
}

func (s *solver[Fact]) run(handOn func(cfg.Block)) {
	for i := range s.pending.Drain {
		b := s.order[i]
		s.out[b] = s.in[b]
		if s.Block != nil {
			s.out[b] = s.Block(b, s.in[b])
		}
		handOn(b)
	}
}

// pass sends the fact of one block along an edge to another.
func (s *solver[Fact]) pass(a cfg.Arc, from, to cfg.Block) {
	if fact, isTaken := s.along(a, s.out[from]); isTaken {
		s.offer(to, fact, s.place[to] <= s.place[from])
	}
}

func (s *solver[Fact]) offer(b cfg.Block, fact Fact, closesCycle bool) {
	if s.reached[b] {
		fact = s.Lattice.Join(s.in[b], fact)
		if s.Lattice.Equal(fact, s.in[b]) {
			return
		}
		if closesCycle && s.Lattice.Widen != nil {
			fact = s.Lattice.Widen(s.in[b], fact)
		}
	}
	s.in[b], s.reached[b] = fact, true
	s.pending.Add(int(s.place[b]))
}
