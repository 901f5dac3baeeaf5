package df_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/df"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/test/graphgen"
	"github.com/idom-go/idom/internal/test/oracle"
)

func TestControllingArcs(t *testing.T) {
	graphgen.Property{Graphs: 150, MaxBlocks: 12, Edits: 10, Start: func(s *graphgen.Source) func() error {
		g, post := s.Graph, dom.NewPost(s.Graph)
		return func() error {
			slow := oracle.PostDominators(g)
			for b := range g.Blocks() {
				want := slices.DeleteFunc(oracle.Arcs(g), func(a cfg.Arc) bool {
					return !slow.Dominates(b, g.Target(a)) || b != a.From && slow.Dominates(b, a.From)
				})
				if got := df.ControllingArcs(post, b); !slices.Equal(got, want) {
					return fmt.Errorf("ControllingArcs(%d) = %v, want %v", b, got, want)
				}
			}
			return nil
		}
	}}.Test(t)
}
