package ssa_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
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
