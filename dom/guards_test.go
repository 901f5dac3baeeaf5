package dom_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/test/graphgen"
	"github.com/idom-go/idom/internal/test/oracle"
)

// An edge dominates the blocks that cannot be reached without it.
func TestArcsDominate(t *testing.T) {
	graphgen.Property{Graphs: 150, MaxBlocks: 12, Edits: 10, Start: func(s *graphgen.Source) func() error {
		g, tree := s.Graph, dom.New(s.Graph)
		return func() error {
			guards := map[cfg.Block][]cfg.Arc{}
			for _, a := range oracle.Arcs(g) {
				without := oracle.Distances(g, g.Entry(), func(other cfg.Arc) bool { return other != a })
				for b := range g.Blocks() {
					_, isReached := without[b]
					want := tree.Reachable(b) && !isReached
					if tree.ArcDominates(a, b) != want {
						return fmt.Errorf("ArcDominates(%v, %d) is not %v", a, b, want)
					}
					if want && len(g.Succs(a.From)) > 1 {
						guards[b] = append(guards[b], a)
					}
				}
			}
			for b := range g.Blocks() {
				slices.SortFunc(guards[b], func(x, y cfg.Arc) int { return tree.Compare(y.From, x.From) })
				if got := slices.Collect(tree.Guards(b)); !slices.Equal(got, guards[b]) {
					return fmt.Errorf("Guards(%d) = %v, want %v", b, got, guards[b])
				}
			}
			return nil
		}
	}}.Test(t)
}
