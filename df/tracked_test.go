package df_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/df"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/graphgen"
	"github.com/idom-go/idom/internal/oracle"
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
			switch b := s.Block(); s.IntN(6) {
			case 0:
				if len(defs) < 4 {
					tracked.AddDef(b)
				}
			case 1:
				if len(defs) > 1 && s.Graph.Has(defs[0]) {
					b = defs[0]
				}
				tracked.RemoveDef(b)
			}
			defs = slices.DeleteFunc(slices.Collect(s.Graph.Blocks()), func(b cfg.Block) bool { return !tracked.IsDef(b) })
			want := oracle.Dominators(s.Graph).Iterated(defs)
			gained, lost := tracked.Changes()
			if !slices.Equal(tracked.Phis(), want) || len(want) > 0 && !tracked.NeedsPhi(want[0]) {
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
