package df_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/df"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/audit"
	"github.com/idom-go/idom/internal/test/graphgen"
	"github.com/idom-go/idom/internal/test/oracle"
)

func without(all, some []cfg.Block) []cfg.Block {
	return slices.DeleteFunc(slices.Clone(all), func(b cfg.Block) bool { return slices.Contains(some, b) })
}

func TestTrackedAfterEveryEdit(t *testing.T) {
	graphgen.Property{Graphs: 1200, MaxBlocks: 24, Edits: 60, Start: func(s *graphgen.Source) func() error {
		defs := s.Blocks(3)
		tracked := df.Track(dom.New(s.Graph), defs...)
		before := tracked.Phis()
		return func() error {
			// The test keeps the definitions itself, or a lost one would go unnoticed.
			for i, b := range defs {
				defs[i] = s.Graph.Heir(b)
			}
			defs = without(defs, []cfg.Block{cfg.None})
			switch b := s.Block(); s.IntN(6) {
			case 0:
				if len(defs) < 4 {
					tracked.AddDef(b)
					defs = append(defs, b)
				}
			case 1:
				if len(defs) > 1 {
					b = defs[0]
				}
				tracked.RemoveDef(b)
				defs = without(defs, []cfg.Block{b})
			}
			for b := range s.Graph.Blocks() {
				if tracked.IsDef(b) != slices.Contains(defs, b) {
					return fmt.Errorf("IsDef(%d) = %v, but the definitions are %v", b, tracked.IsDef(b), defs)
				}
			}
			want := oracle.Dominators(s.Graph).Iterated(defs)
			gained, lost := tracked.Changes()
			needy := slices.DeleteFunc(slices.Collect(s.Graph.Blocks()), func(b cfg.Block) bool { return !tracked.NeedsPhi(b) })
			if !slices.Equal(tracked.Phis(), want) || !slices.Equal(needy, want) {
				return fmt.Errorf("the phis of %v are %v, want %v", defs, tracked.Phis(), want)
			}
			if !slices.Equal(gained, without(want, before)) || !slices.Equal(lost, without(before, want)) {
				return fmt.Errorf("from %v to %v: gained %v, lost %v", before, want, gained, lost)
			}
			before = want
			return nil
		}
	}}.Test(t)
}

// Only paths longer than the first allowance make the search turn to the
// definitions, so these graphs are large, and a fresh search is the oracle.
func TestTrackedOnLargerGraphs(t *testing.T) {
	graphgen.Property{Graphs: 120, MaxBlocks: 500, Edits: 150, Start: func(s *graphgen.Source) func() error {
		tree := dom.New(s.Graph)
		tracked := df.Track(tree, s.Blocks(3)...)
		passing := s.Block()
		return func() error {
			if s.Graph.Has(passing) {
				tracked.RemoveDef(passing)
			}
			passing = s.Block()
			tracked.AddDef(passing)
			return audit.Phis(tree, tracked)
		}
	}}.Test(t)
}

func TestOrdinaryEditsDoNotClimbTheFunction(t *testing.T) {
	for _, w := range graphgen.Workloads {
		stepsPerEdit := func(n int) float64 {
			g := w.Graph(n)
			tree := dom.New(g)
			tracked := df.Track(tree, g.Entry(), g.Succs(g.Entry())[0])
			for i := range n {
				w.Edit(g, n, i)
			}
			if err := audit.Phis(tree, tracked); err != nil {
				t.Errorf("%s: %v", w.Name, err)
			}
			return float64(tracked.Steps()) / float64(n)
		}
		// One long search in the whole sweep may add a few steps to the mean.
		if small, large := stepsPerEdit(500), stepsPerEdit(5000); large > 1.25*small+8 {
			t.Errorf("%s: the steps of an edit grow from %.1f to %.1f", w.Name, small, large)
		}
	}
}

// In a long batch too, where the tree hears of no single edit.
func TestDefinitionFollowsAMerge(t *testing.T) {
	for _, padding := range []int{0, 100} {
		g, names := loopWithBranch()
		then := names.Block("then")
		tail := g.SplitBlock(then)
		tracked := df.Track(dom.New(g), tail)
		g.Batch(func() {
			for range padding {
				g.AddBlock()
			}
			g.MergeBlocks(then, tail)
		})
		if gained, lost := tracked.Changes(); !tracked.IsDef(then) || gained != nil || lost != nil {
			t.Errorf("after %d other edits: defining %v, gained %v, lost %v", padding, tracked.IsDef(then), gained, lost)
		}
	}
}

func TestControlDependence(t *testing.T) {
	graphgen.Property{Graphs: 300, MaxBlocks: 14, Edits: 30, Start: func(s *graphgen.Source) func() error {
		post := dom.NewPost(s.Graph)
		return func() error {
			want, b := oracle.PostDominators(s.Graph), s.Block()
			if got := df.ControlledBy(post, b); !slices.Equal(got, want.Frontier(b)) {
				return fmt.Errorf("ControlledBy(%d) = %v, want %v", b, got, want.Frontier(b))
			}
			controlled := slices.DeleteFunc(slices.Collect(s.Graph.Blocks()), func(w cfg.Block) bool { return !slices.Contains(want.Frontier(w), b) })
			if got := df.Controls(post, b); !slices.Equal(got, controlled) {
				return fmt.Errorf("Controls(%d) = %v, want %v", b, got, controlled)
			}
			return nil
		}
	}}.Test(t)
}
