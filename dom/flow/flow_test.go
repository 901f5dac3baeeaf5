package flow

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/internal/test/graphgen"
	"github.com/idom-go/idom/internal/test/oracle"
)

func forEachGraph(t *testing.T, check func(s *graphgen.Source, forest *loop.Forest) error) {
	graphgen.Property{Graphs: 300, MaxBlocks: 25, Edits: 10, Start: func(s *graphgen.Source) func() error {
		forest := loop.New(dom.New(s.Graph))
		return func() error { return check(s, forest) }
	}}.Test(t)
}

func TestPathsAreShortest(t *testing.T) {
	forEachGraph(t, func(s *graphgen.Source, _ *loop.Forest) error {
		g, from, to := s.Graph, s.Block(), s.Block()
		blocks, closed := s.Blocks(3), map[cfg.Arc]bool{}
		for _, a := range oracle.Arcs(g) {
			closed[a] = s.IntN(6) == 0
		}
		avoid := Avoid{Block: func(b cfg.Block) bool { return slices.Contains(blocks, b) }, Arc: func(a cfg.Arc) bool { return closed[a] }}
		allowed := func(a cfg.Arc) bool { return !closed[a] && !slices.Contains(blocks, g.Target(a)) }
		distances := oracle.Distances(g, from, allowed)
		check := func(path []cfg.Arc, found bool, isGoal func(cfg.Block) bool) error {
			want := math.MaxInt
			for b, distance := range distances {
				if isGoal(b) {
					want = min(want, distance)
				}
			}
			at := from
			for _, a := range path {
				if a.From != at || !allowed(a) {
					return fmt.Errorf("%v is no allowed path from %d", path, from)
				}
				at = g.Target(a)
			}
			if found != (want < math.MaxInt) || found && (len(path) != want || !isGoal(at)) {
				return fmt.Errorf("from %d: got %v, %v; want a length of %d", from, path, found, want)
			}
			return nil
		}
		path, found := Path(g, from, to, avoid)
		if err := check(path, found, func(b cfg.Block) bool { return b == to }); err != nil {
			return err
		}
		path, found = PathToExit(g, from, avoid)
		return check(path, found, func(b cfg.Block) bool { return len(g.Succs(b)) == 0 })
	})
}

func TestLoopsStayTogether(t *testing.T) {
	forEachGraph(t, func(s *graphgen.Source, forest *loop.Forest) error {
		order := nestedOrder(forest)
		if !slices.Equal(slices.Sorted(slices.Values(order)), slices.Sorted(forest.Tree().Preorder(s.Graph.Entry()))) {
			return fmt.Errorf("%v is not the reachable blocks", order)
		}
		for l := range forest.All() {
			first := slices.IndexFunc(order, l.Contains)
			if !slices.Equal(slices.Sorted(slices.Values(order[first:][:len(l.Blocks())])), l.Blocks()) {
				return fmt.Errorf("%v parts the loop %v", order, l.Blocks())
			}
		}
		for i, b := range order {
			for _, succ := range s.Graph.Succs(b) {
				if l := forest.Innermost(succ); slices.Index(order, succ) <= i && !headsALoop(l, succ) {
					return fmt.Errorf("in %v the edge from %d leads back to %d, which is no header", order, b, succ)
				}
			}
		}
		return nil
	})
}

func headsALoop(l *loop.Loop, b cfg.Block) bool { return l != nil && slices.Contains(l.Headers(), b) }

// randomProblem sets and clears bits in each block and on each edge, and lets some edges pass only a certain bit.
func randomProblem(s *graphgen.Source) Problem[uint8] {
	type change struct{ keep, add, needs uint8 }
	bit := func() uint8 { return 1 << s.IntN(12) }
	blocks, edges := map[cfg.Block]change{}, map[cfg.Arc]change{}
	for b := range s.Graph.Blocks() {
		blocks[b] = change{keep: ^bit(), add: bit()}
	}
	for _, a := range oracle.Arcs(s.Graph) {
		edges[a] = change{^bit(), bit(), bit() & uint8(s.IntN(256))}
	}
	return Problem[uint8]{
		Lattice: Lattice[uint8]{Join: func(a, b uint8) uint8 { return a | b }, Equal: func(a, b uint8) bool { return a == b }},
		Start:   bit(),
		Block:   func(b cfg.Block, x uint8) uint8 { return x&blocks[b].keep | blocks[b].add },
		Arc: func(a cfg.Arc, x uint8) (uint8, bool) {
			return x&edges[a].keep | edges[a].add, x&edges[a].needs == edges[a].needs
		},
	}
}

// sweep solves a problem by going over all the edges until nothing changes. in has the blocks that have been reached.
func sweep(g *cfg.Graph, p Problem[uint8], in map[cfg.Block]uint8, ends func(cfg.Arc) (from, to cfg.Block)) {
	for changed := true; changed; {
		changed = false
		for _, a := range oracle.Arcs(g) {
			from, to := ends(a)
			fact, isTaken := p.Arc(a, p.Block(from, in[from]))
			_, hasFact := in[from]
			if old, known := in[to]; hasFact && isTaken && to != cfg.None && (!known || old|fact != old) {
				in[to], changed = old|fact, true
			}
		}
	}
}

func TestSolutionsAreLeast(t *testing.T) {
	forEachGraph(t, func(s *graphgen.Source, forest *loop.Forest) error {
		g, p := s.Graph, randomProblem(s)
		compare := func(name string, want map[cfg.Block]uint8, solution *Solution[uint8], in, out func(cfg.Block) uint8) error {
			for b := range g.Blocks() {
				fact, isReached := want[b]
				if solution.Reached(b) != isReached || in(b) != fact || isReached && out(b) != p.Block(b, fact) {
					return fmt.Errorf("%s: block %d has %d and %d, want %d (reached: %v)", name, b, in(b), out(b), fact, isReached)
				}
			}
			return nil
		}
		want := map[cfg.Block]uint8{g.Entry(): p.Start}
		sweep(g, p, want, func(a cfg.Arc) (from, to cfg.Block) { return a.From, g.Target(a) })
		forward := Forward(forest, p)
		if err := compare("forward", want, forward, forward.Before, forward.After); err != nil {
			return err
		}
		want = map[cfg.Block]uint8{}
		for b := range forest.Tree().Preorder(g.Entry()) {
			if want[b] = 0; len(g.Succs(b)) == 0 {
				want[b] = p.Start
			}
		}
		sweep(g, p, want, func(a cfg.Arc) (from, to cfg.Block) {
			if !forest.Tree().Reachable(a.From) {
				return g.Target(a), cfg.None
			}
			return g.Target(a), a.From
		})
		backward := Backward(forest, p)
		return compare("backward", want, backward, backward.After, backward.Before)
	})
}

// The length of the longest path is finite unless a cycle lies on the way, and only then may it be widened.
func TestWideningEndsEveryCycle(t *testing.T) {
	const endless = 1 << 20
	forEachGraph(t, func(s *graphgen.Source, forest *loop.Forest) error {
		g := s.Graph
		longest := Forward(forest, Problem[int]{
			Lattice: Lattice[int]{
				Join:  func(a, b int) int { return max(a, b) },
				Equal: func(a, b int) bool { return a == b },
				Widen: func(_, _ int) int { return endless },
			},
			Block: func(_ cfg.Block, n int) int {
				if n > 2*g.Len() && n < endless {
					panic("a cycle has gone round without widening")
				}
				return min(n+1, endless)
			},
		})
		var headers []cfg.Block
		for l := range forest.All() {
			headers = append(headers, l.Header())
		}
		afterCycle := oracle.Reach(g.Len(), g.Succs, g.Has, headers...)
		for b := range g.Blocks() {
			if got := longest.Before(b); (got == endless) != afterCycle[b] {
				return fmt.Errorf("the longest path to %d is %d", b, got)
			}
		}
		return nil
	})
}

// The oracle searches the pairs of a block and a whole fact, and leaves none out.
func TestWitnessesAreShortest(t *testing.T) {
	forEachGraph(t, func(s *graphgen.Source, _ *loop.Forest) error {
		g, p, goal, bit := s.Graph, randomProblem(s), s.Block(), uint8(1)<<s.IntN(8)
		onEdge := p.Arc
		p.Arc = func(a cfg.Arc, x uint8) (uint8, bool) { // without refusals, the bits are independent
			x, _ = onEdge(a, x)
			return x, true
		}
		type state struct {
			block cfg.Block
			fact  uint8
		}
		step := func(from state, a cfg.Arc) state {
			fact, _ := p.Arc(a, p.Block(from.block, from.fact))
			return state{g.Target(a), fact}
		}
		isGoal := func(b cfg.Block, fact uint8) bool { return b == goal && fact&bit != 0 }
		at, want := state{g.Entry(), p.Start}, math.MaxInt
		distances := map[state]int{at: 0}
		for pending := []state{at}; len(pending) > 0; pending = pending[1:] {
			from := pending[0]
			if isGoal(from.block, from.fact) {
				want = min(want, distances[from])
			}
			for i := range g.Succs(from.block) {
				to := step(from, cfg.Arc{From: from.block, Index: i})
				if _, known := distances[to]; !known {
					distances[to], pending = distances[from]+1, append(pending, to)
				}
			}
		}
		path, found := Witness(g, p, isGoal)
		for _, a := range path {
			if a.From != at.block {
				return fmt.Errorf("%v is no path", path)
			}
			at = step(at, a)
		}
		if found != (want < math.MaxInt) || found && (len(path) != want || !isGoal(at.block, at.fact)) {
			return fmt.Errorf("to bit %d at %d: got %v, %v; want a length of %d", bit, goal, path, found, want)
		}
		return nil
	})
}

func TestWitnessEndsOnAnEndlessLattice(t *testing.T) {
	g := cfg.New(1, 0, cfg.Edge{})
	counter := Problem[int]{Block: func(_ cfg.Block, n int) int { return n + 1 }, Lattice: Lattice[int]{
		Join:  func(a, b int) int { return max(a, b) },
		Equal: func(a, b int) bool { return a == b },
		Widen: func(_, _ int) int { return math.MaxInt },
	}}
	for goal, want := range map[int]bool{5: true, -1: false} {
		if path, found := Witness(g, counter, func(_ cfg.Block, n int) bool { return n == goal }); found != want || found && len(path) != goal {
			t.Errorf("to %d: got %v, %v", goal, path, found)
		}
	}
}
