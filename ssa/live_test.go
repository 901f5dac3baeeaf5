package ssa_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/audit"
	"github.com/idom-go/idom/internal/test/graphgen"
	"github.com/idom-go/idom/internal/test/oracle"
	"github.com/idom-go/idom/ssa"
)

// A liveModel keeps the definitions itself, or a lost one would go unnoticed.
type liveModel struct {
	*graphgen.Source
	live *ssa.Live
	defs [][]cfg.Block
	phis [][]cfg.Block // at the last check
}

func (m *liveModel) addVar(defs []cfg.Block) {
	v := m.live.AddVar(defs...)
	m.defs, m.phis = append(m.defs, defs), append(m.phis, m.live.Phis(v))
}

// changeDefs follows the last edit, and may add or remove a definition.
func (m *liveModel) changeDefs() {
	for v, defs := range m.defs {
		for i, b := range defs {
			defs[i] = m.Graph.Heir(b)
		}
		m.defs[v] = except(defs, cfg.None)
	}
	v, b := m.IntN(len(m.defs)), m.Block()
	switch m.IntN(4) {
	case 0:
		m.live.AddDef(ssa.Var(v), b)
		m.defs[v] = append(m.defs[v], b)
	case 1:
		if len(m.defs[v]) > 1 {
			b = m.defs[v][0]
		}
		m.live.RemoveDef(ssa.Var(v), b)
		m.defs[v] = except(m.defs[v], b)
	}
}

func except(all []cfg.Block, some ...cfg.Block) []cfg.Block {
	return slices.DeleteFunc(slices.Clone(all), func(b cfg.Block) bool { return slices.Contains(some, b) })
}

func (m *liveModel) check() error {
	dominance := oracle.Dominators(m.Graph)
	var wantAdded, wantRemoved []ssa.Phi
	for i, defs := range m.defs {
		v, want := ssa.Var(i), dominance.Iterated(defs)
		if got := m.live.Phis(v); !slices.Equal(got, want) {
			return fmt.Errorf("the phis of %v are %v, want %v", defs, got, want)
		}
		for b := range m.Graph.Blocks() {
			if m.live.IsDef(v, b) != slices.Contains(defs, b) || m.live.HasPhi(v, b) != slices.Contains(want, b) {
				return fmt.Errorf("block %d has the wrong role, for definitions %v and phis %v", b, defs, want)
			}
			wantFrom, wantPhi := reachingByWalk(m.Graph, dominance, defs, want, b)
			if from, isPhi := m.live.Reaching(v, b); from != wantFrom || isPhi != wantPhi {
				return fmt.Errorf("of %v, (%d, %v) reaches %d, want (%d, %v)", defs, from, isPhi, b, wantFrom, wantPhi)
			}
		}
		for _, b := range except(want, m.phis[v]...) {
			wantAdded = append(wantAdded, ssa.Phi{Var: v, Block: b})
		}
		for _, b := range except(m.phis[v], want...) {
			wantRemoved = append(wantRemoved, ssa.Phi{Var: v, Block: b})
		}
		m.phis[v] = want
	}
	if added, removed := m.live.Changes(); !slices.Equal(added, wantAdded) || !slices.Equal(removed, wantRemoved) {
		return fmt.Errorf("added %v and removed %v, want %v and %v", added, removed, wantAdded, wantRemoved)
	}
	return nil
}

// reachingByWalk searches the graph backward from b. In SSA form, every path meets
// the same definition or phi first.
func reachingByWalk(g *cfg.Graph, d *oracle.Dominance, defs, phis []cfg.Block, b cfg.Block) (from cfg.Block, isPhi bool) {
	for queue, i := []cfg.Block{b}, 0; i < len(queue); i++ {
		if slices.Contains(phis, queue[i]) {
			return queue[i], true
		}
		for _, p := range g.Preds(queue[i]) {
			switch {
			case !d.Reachable(p):
			case slices.Contains(defs, p):
				return p, false
			case !slices.Contains(queue, p):
				queue = append(queue, p)
			}
		}
	}
	return cfg.None, false
}

func TestLiveAfterEveryEdit(t *testing.T) {
	graphgen.Property{Graphs: 400, MaxBlocks: 24, Edits: 50, Start: func(s *graphgen.Source) func() error {
		m := &liveModel{Source: s, live: ssa.NewLive(dom.New(s.Graph))}
		m.addVar(s.Blocks(2))
		m.addVar(s.Blocks(16))
		return func() error {
			m.changeDefs()
			if len(m.defs) < 4 && s.IntN(8) == 0 {
				m.addVar(s.Blocks(4))
			}
			return m.check()
		}
	}}.Test(t)
}

func TestLiveAfterEveryFlip(t *testing.T) {
	graphgen.EveryFlip(t, 3, func(g *cfg.Graph) func() error {
		m := &liveModel{Source: &graphgen.Source{Graph: g}, live: ssa.NewLive(dom.New(g))}
		for b := range g.Blocks() {
			m.addVar([]cfg.Block{b})
		}
		return m.check
	})
}

// auditAll compares every variable of the model with a fresh search, which is the
// oracle where the naive one is too slow.
func (m *liveModel) auditAll(tree *dom.Tree) error {
	for v, defs := range m.defs {
		if err := audit.Variable(tree, m.live, ssa.Var(v), defs); err != nil {
			return err
		}
	}
	return nil
}

// Only large graphs have frontiers too long to store. Each set inherits the memory of
// the one before, and nobody reads its changes.
func TestLiveOnLargerGraphs(t *testing.T) {
	live := new(ssa.Live)
	graphgen.Property{Graphs: 60, MaxBlocks: 400, Edits: 120, Start: func(s *graphgen.Source) func() error {
		live.Close()
		tree := dom.New(s.Graph)
		live = ssa.NewLive(tree)
		m := &liveModel{Source: s, live: live}
		for _, most := range []int{1, 3, 3, 200} {
			m.addVar(s.Blocks(most))
		}
		return func() error {
			m.changeDefs()
			return m.auditAll(tree)
		}
	}}.Test(t)
}

// The frontiers of a nest overlap so much that the search for phis changes its method.
func TestLiveOnAwkwardShapes(t *testing.T) {
	for _, name := range graphgen.ShapeNames {
		g, flips := graphgen.Shape(name, 200)
		tree := dom.New(g)
		m := &liveModel{live: ssa.NewLive(tree)}
		for b := cfg.Block(0); b < 200; b += 33 {
			m.addVar([]cfg.Block{b})
		}
		for i := range 40 {
			graphgen.Toggle(g, flips[i/2*7%len(flips)])
			if err := m.auditAll(tree); err != nil {
				t.Fatalf("%s, flip %d: %v", name, i, err)
			}
		}
	}
}

// There is a variable for each block, and they are added from the top down, the order
// in which each scan is longest.
func TestLiveCostDoesNotGrowWithTheFunction(t *testing.T) {
	for _, w := range graphgen.Workloads {
		stepsPerEdit := func(n int) float64 {
			g := w.Graph(n)
			live := ssa.NewLive(dom.New(g))
			defer live.Close()
			for b := range g.Blocks() {
				live.AddVar(b)
			}
			touched := 0
			for i := range n {
				w.Edit(g, n, i)
				touched += live.Touched()
			}
			return float64(live.ScanSteps()+touched) / float64(n)
		}
		if small, large := stepsPerEdit(100), stepsPerEdit(1000); large > 1.25*small+8 {
			t.Errorf("%s: the steps of an edit and its variables grow from %.1f to %.1f", w.Name, small, large)
		}
	}
}

func TestLiveMisuse(t *testing.T) {
	g := cfg.New(2, 0, cfg.Edge{From: 0, To: 1}, cfg.Edge{From: 1, To: 1})
	tree := dom.New(g)
	live, closed := ssa.NewLive(tree), ssa.NewLive(tree)
	closed.Close()
	v := live.AddVar()
	for _, c := range []struct {
		want   string
		misuse func()
	}{
		{"block 7", func() { live.AddVar(1, 7) }},
		{"block 7", func() { live.AddDef(v, 7) }},
		{"variable 1 is out of range", func() { live.AddDef(1, 1) }},
		{"variable -1 is out of range", func() { live.Phis(-1) }},
		{"closed", func() { closed.Reaching(0, 0) }},
		{"closed", func() { closed.Changes() }},
		{"batch", func() { g.Batch(func() { live.AddDef(v, 1) }) }},
	} {
		func() {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, c.want) {
					t.Errorf("the panic is %q, want %q in it", got, c.want)
				}
			}()
			c.misuse()
		}()
	}
	if live.IsDef(v, 1) || live.AddVar() != 1 {
		t.Error("a call that panicked has changed the set")
	}
}

func ExampleLive() {
	// 0 branches to 1 and 2, which join in 3.
	g := cfg.New(4, 0, cfg.Edge{From: 0, To: 1}, cfg.Edge{From: 0, To: 2}, cfg.Edge{From: 1, To: 3}, cfg.Edge{From: 2, To: 3})
	live := ssa.NewLive(dom.New(g))
	defer live.Close()
	x := live.AddVar(0, 1)
	fmt.Println(live.Reaching(x, 3))

	g.RemoveEdge(0, 2)
	_, removed := live.Changes()
	fmt.Printf("%+v\n", removed)
	fmt.Println(live.Reaching(x, 3))
	// Output:
	// 3 true
	// [{Var:0 Block:3}]
	// 1 false
}
