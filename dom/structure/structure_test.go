package structure_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/loop"
	. "github.com/idom-go/idom/dom/structure"
	"github.com/idom-go/idom/internal/test/graphgen"
)

// A machine runs steps by their definitions alone.
type machine struct {
	steps []Step
	end   map[int]int   // by opening step, and by Else and Case: the step that closes it
	arms  map[int][]int // by opening step: its Else, or its Cases
	open  map[int]int   // by label
}

// load checks that the steps nest, and that each jump names an open label.
func load(steps []Step) (*machine, error) {
	m := &machine{steps, map[int]int{}, map[int][]int{}, map[int]int{}}
	openers := map[Op][]Op{Else: {If}, EndIf: {If}, Case: {Switch, Dispatch}, EndSwitch: {Switch, Dispatch}, EndLoop: {Loop}, EndScope: {Scope}}
	var stack []int
	for i, s := range steps {
		if allowed := openers[s.Op]; allowed != nil &&
			(len(stack) == 0 || !slices.Contains(allowed, steps[stack[len(stack)-1]].Op) || steps[stack[len(stack)-1]].Label != s.Label) {
			return nil, fmt.Errorf("step %d is out of place", i)
		}
		switch s.Op {
		case Loop, Scope:
			if s.Label != len(m.open) {
				return nil, fmt.Errorf("step %d has a label out of order", i)
			}
			m.open[s.Label], stack = i, append(stack, i)
		case If, Switch, Dispatch:
			stack = append(stack, i)
		case Else, Case:
			m.arms[stack[len(stack)-1]] = append(m.arms[stack[len(stack)-1]], i)
		case EndIf, EndSwitch, EndLoop, EndScope:
			for _, part := range append(m.arms[stack[len(stack)-1]], stack[len(stack)-1]) {
				m.end[part] = i
			}
			stack = stack[:len(stack)-1]
		case Break, Continue:
			if at, ok := m.open[s.Label]; !ok || m.end[at] != 0 || s.Op == Continue && steps[at].Op != Loop {
				return nil, fmt.Errorf("step %d names no open label", i)
			}
		}
	}
	if len(stack) > 0 {
		return nil, fmt.Errorf("step %d is never closed", stack[0])
	}
	return m, nil
}

// follow starts after a Run with no variable set, takes an edge, and returns the Run, Edge and Return steps up to the next Run.
func (m *machine) follow(at, edge int) (seen []Step) {
	variables := map[int]int{}
	for fuel := 2 * len(m.steps); fuel > 0 && at+1 < len(m.steps); fuel-- {
		at++
		switch s := m.steps[at]; s.Op {
		case Run, Return:
			return append(seen, s)
		case Edge:
			seen = append(seen, s)
		case If:
			if edge != s.Index {
				at = append(m.arms[at], m.end[at])[0]
			}
		case Switch:
			at = m.arms[at][edge]
		case Set:
			variables[s.Variable] = 1 + s.Index
		case Dispatch:
			at = m.arms[at][variables[s.Variable]-1]
		case Else, Case:
			at = m.end[at]
		case EndLoop, Continue:
			at = m.open[s.Label]
		case Break:
			at = m.end[m.open[s.Label]]
		}
	}
	return nil
}

// check tries every edge. No state passes a Run, so that proves every path.
func check(forest *loop.Forest) error {
	tree, steps := forest.Tree(), Build(forest)
	g := tree.Graph()
	m, err := load(steps)
	if err != nil {
		return fmt.Errorf("%w: %v", err, steps)
	}
	if got := m.follow(-1, 0); !slices.Equal(got, []Step{{Op: Run, Block: g.Entry()}}) {
		return fmt.Errorf("it starts with %v", got)
	}
	counts := map[Op]int{}
	for at, s := range steps {
		counts[s.Op]++
		if s.Op != Run {
			continue
		}
		if got := m.follow(at, 0); len(g.Succs(s.Block)) == 0 && !slices.Equal(got, []Step{{Op: Return, Block: s.Block}}) {
			return fmt.Errorf("block %d goes on to %v", s.Block, got)
		}
		for i, succ := range g.Succs(s.Block) {
			counts[Edge]--
			if got := m.follow(at, i); !slices.Equal(got, []Step{{Op: Edge, Block: s.Block, Index: i}, {Op: Run, Block: succ}}) {
				return fmt.Errorf("edge %d of block %d leads to %v in %v", i, s.Block, got, steps)
			}
		}
	}
	irreducible := 0
	for l := range forest.All() {
		if !l.Natural() {
			irreducible++
		}
	}
	if counts[Run] != len(g.ReversePostorder()) || counts[Edge] != 0 || counts[Dispatch] != irreducible {
		return fmt.Errorf("something is copied or lost: %v", counts)
	}
	return nil
}

func checker(g *cfg.Graph) func() error {
	forest := loop.New(dom.New(g))
	return func() error {
		before := graphgen.Edges(g)
		err := check(forest)
		if !slices.Equal(before, graphgen.Edges(g)) {
			return fmt.Errorf("the graph has changed")
		}
		return err
	}
}

func TestEverySmallGraph(t *testing.T) { graphgen.EveryFlip(t, 3, checker) }

func TestSeededGraphs(t *testing.T) {
	for seed := range uint64(600) {
		source := graphgen.New(seed, 40)
		test := checker(source.Graph)
		for range 10 {
			edit := source.Edit()
			if err := test(); err != nil {
				t.Fatalf("seed %d, after %s: %v\n%v", seed, edit, err, graphgen.Edges(source.Graph))
			}
		}
	}
}

func TestRepairKeepsEveryEdge(t *testing.T) {
	repaired := 0
	for seed := range uint64(1000) {
		g := graphgen.New(seed, 30).Graph
		forest, before := loop.New(dom.New(g)), graphgen.Edges(g)
		bound := map[cfg.Block]cfg.Block{}
		for _, d := range Repair(forest) {
			repaired++
			for _, gate := range d.Gates {
				bound[gate.Block] = g.Succs(g.Succs(gate.Block)[0])[gate.Header]
			}
		}
		after := graphgen.Edges(g)[:len(before)]
		for i, e := range after {
			if header, isGate := bound[e.To]; isGate {
				after[i].To = header
			}
		}
		if !forest.Reducible() || !slices.Equal(before, after) {
			t.Fatalf("seed %d: %v became %v", seed, before, graphgen.Edges(g))
		}
	}
	if repaired < 100 {
		t.Errorf("only %d loops were irreducible", repaired)
	}
}

// Each shape is a row of n parts.
var rows = map[string]func(n int) *cfg.Graph{
	"blocks": func(n int) *cfg.Graph { return rowOf(n, func(b cfg.Block) []cfg.Block { return []cfg.Block{b + 1} }) },
	"loops": func(n int) *cfg.Graph {
		return rowOf(n, func(b cfg.Block) []cfg.Block { return []cfg.Block{b, b + 1} })
	},
	"guards": func(n int) *cfg.Graph {
		return rowOf(n, func(b cfg.Block) []cfg.Block { return []cfg.Block{b + 1, cfg.Block(n)} })
	},
	"tangles": func(n int) *cfg.Graph {
		return rowOf(3*n, func(b cfg.Block) []cfg.Block { return [][]cfg.Block{{b + 1, b + 2}, {b + 1}, {b - 1, b + 1}}[b%3] })
	},
}

// rowOf returns a graph whose block n is the exit.
func rowOf(n int, succs func(cfg.Block) []cfg.Block) *cfg.Graph {
	g := cfg.New(n+1, 0)
	for b := range cfg.Block(n) {
		for _, succ := range succs(b) {
			g.AddEdge(b, succ)
		}
	}
	return g
}

func nest(n int) *cfg.Graph {
	return rowOf(2*n, func(b cfg.Block) []cfg.Block {
		if int(b) < n {
			return []cfg.Block{b + 1}
		}
		return []cfg.Block{cfg.Block(2*n-1) - b, b + 1}
	})
}

func deepest(steps []Step) (most int) {
	depth := 0
	for _, s := range steps {
		depth += map[Op]int{If: 1, Switch: 1, Dispatch: 1, Loop: 1, Scope: 1, EndIf: -1, EndSwitch: -1, EndLoop: -1, EndScope: -1}[s.Op]
		most = max(most, depth)
	}
	return most
}

func TestRowsDoNotNest(t *testing.T) {
	for name, row := range rows {
		forest := loop.New(dom.New(row(2000)))
		if err, depth := check(forest), deepest(Build(forest)); err != nil || depth > 7 {
			t.Errorf("a row of %s nests %d deep: %.300v", name, depth, err)
		}
	}
}

func TestDeepNest(t *testing.T) {
	if err := check(loop.New(dom.New(nest(10_000)))); err != nil {
		t.Errorf("%.300v", err)
	}
}

func BenchmarkBuild(b *testing.B) {
	run := func(name string, shape func(int) *cfg.Graph, sizes ...int) {
		for _, n := range sizes {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				forest := loop.New(dom.New(shape(n)))
				for b.Loop() {
					Build(forest)
				}
			})
		}
	}
	for name, row := range rows {
		run(name, row, 10_000, 100_000)
	}
	run("nest", nest, 1000, 10_000)
	run("wide tangle", func(n int) *cfg.Graph { // a switch into each block of a cycle
		g := rowOf(n, func(b cfg.Block) []cfg.Block { return []cfg.Block{b + 1} })
		g.AddEdge(cfg.Block(n), 1)
		for b := range cfg.Block(n) {
			g.AddEdge(0, b+1)
		}
		return g
	}, 10_000, 100_000)
}
