package why

import (
	"slices"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/test/graphgen"
)

type edge struct {
	from  cfg.Block
	index int
}

func holds(all []Condition, taken map[edge]bool) bool {
	for _, c := range all {
		if !slices.ContainsFunc(c.Edges, func(i int) bool { return taken[edge{c.Branch, i}] }) &&
			!slices.ContainsFunc(c.Alternatives, func(way []Condition) bool { return holds(way, taken) }) {
			return false
		}
	}
	return true
}

// eachPath visits the end of every simple path from the entry. Every run that gets to a block has taken the edges of one.
func eachPath(g *cfg.Graph, visit func(end cfg.Block, taken map[edge]bool)) {
	onPath, taken := map[cfg.Block]bool{}, map[edge]bool{}
	var extend func(b cfg.Block)
	extend = func(b cfg.Block) {
		visit(b, taken)
		onPath[b] = true
		for i, succ := range g.Succs(b) {
			if !onPath[succ] {
				taken[edge{b, i}] = true
				extend(succ)
				delete(taken, edge{b, i})
			}
		}
		onPath[b] = false
	}
	extend(g.Entry())
}

func TestConditionsHoldOnEveryPath(t *testing.T) {
	withAlternatives := 0
	for seed := range uint64(1500) {
		source := graphgen.New(seed, 9)
		g, other := source.Graph, source.Block()
		answers, reached := map[cfg.Block]Answer{}, map[cfg.Block]bool{}
		targets := func(b cfg.Block) []cfg.Block { return []cfg.Block{b, other}[:1+seed%2] }
		for b := range g.Blocks() {
			answers[b] = Ask(Question{Graph: g, Targets: targets(b), Ends: func(h cfg.Block) bool { return (seed/2+uint64(h))%3 > 0 }})
			if slices.ContainsFunc(answers[b].Conditions, func(c Condition) bool { return c.Alternatives != nil }) {
				withAlternatives++
			}
		}
		eachPath(g, func(end cfg.Block, taken map[edge]bool) {
			for b, answer := range answers {
				if slices.Contains(targets(b), end) {
					reached[b] = true
					if !holds(answer.Conditions, taken) {
						t.Fatalf("seed %d: %v gets to %v, against %v\n%v", seed, taken, targets(b), answer, graphgen.Edges(g))
					}
				}
			}
		})
		for b, answer := range answers {
			if answer.Reachable != reached[b] {
				t.Fatalf("seed %d: the answer for %v is %v", seed, targets(b), answer)
			}
		}
	}
	if withAlternatives < 100 {
		t.Errorf("only %d answers had alternatives", withAlternatives)
	}
}

// Without loops a run is a path, and the conditions must also be enough.
func TestConditionsSufficeWithoutLoops(t *testing.T) {
	for seed := range uint64(1500) {
		edges := slices.DeleteFunc(graphgen.Edges(graphgen.New(seed, 8).Graph), func(e cfg.Edge) bool { return e.From >= e.To })
		g := cfg.New(9, 0, edges...)
		for b := range g.Blocks() {
			answer := Ask(Question{Graph: g, Targets: []cfg.Block{b}})
			eachPath(g, func(end cfg.Block, taken map[edge]bool) {
				ran := end == b
				for e := range taken {
					ran = ran || e.from == b
				}
				if len(g.Succs(end)) == 0 && !ran && answer.Reachable && !answer.Partial && holds(answer.Conditions, taken) {
					t.Fatalf("seed %d: %v misses block %d, though %v\n%v", seed, taken, b, answer, edges)
				}
			})
		}
	}
}

func TestALatticeGivesAShortAnswer(t *testing.T) {
	const rows = 3000
	g := cfg.New(3*rows+3, 0)
	for b := range cfg.Block(3 * rows) {
		g.AddEdge(b, b-b%3+3+b%3)
		g.AddEdge(b, b-b%3+3+(b+1)%3)
	}
	if answer := Ask(Question{Graph: g, Targets: []cfg.Block{3 * rows}}); !answer.Partial || len(answer.Conditions) > 2 {
		t.Errorf("got %d conditions, and Partial is %v", len(answer.Conditions), answer.Partial)
	}
}

// contradicts reports whether some choice among the alternatives has one branch twice.
func contradicts(all []Condition, outer []cfg.Block) bool {
	for _, c := range all {
		if c.Alternatives == nil {
			if slices.Contains(outer, c.Branch) {
				return true
			}
			outer = append(slices.Clip(outer), c.Branch)
		}
	}
	return slices.ContainsFunc(all, func(c Condition) bool {
		return slices.ContainsFunc(c.Alternatives, func(way []Condition) bool { return contradicts(way, outer) })
	})
}

func TestNoBranchMustGoTwoWays(t *testing.T) {
	for seed := range uint64(3000) {
		g := graphgen.New(seed, 14).Graph
		ends := func(header cfg.Block) bool { return (seed+uint64(header))%3 > 0 }
		for b := range g.Blocks() {
			answer := Ask(Question{Graph: g, Targets: []cfg.Block{b}, Ends: ends})
			if contradicts(answer.Conditions, nil) {
				t.Fatalf("seed %d: block %d needs %v\n%v", seed, b, answer, graphgen.Edges(g))
			}
		}
	}
}
