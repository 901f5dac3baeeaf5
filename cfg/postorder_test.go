package cfg_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/test/graphgen"
	"github.com/idom-go/idom/internal/test/oracle"
)

func TestReversePostorder(t *testing.T) {
	graphgen.Property{Graphs: 300, MaxBlocks: 16, Edits: 20, Start: func(s *graphgen.Source) func() error {
		g := s.Graph
		return func() error {
			var want []cfg.Block
			seen := map[cfg.Block]bool{}
			var visit func(cfg.Block)
			visit = func(b cfg.Block) {
				if seen[b] {
					return
				}
				seen[b] = true
				for _, succ := range g.Succs(b) {
					visit(succ)
				}
				want = slices.Insert(want, 0, b)
			}
			visit(g.Entry())
			got := g.ReversePostorder()
			if !slices.Equal(got, want) {
				return fmt.Errorf("ReversePostorder() = %v, want %v", got, want)
			}
			dominators := oracle.Dominators(g)
			for i, b := range got {
				if i > 0 && !slices.Contains(got[:i], dominators.Idom(b)) {
					return fmt.Errorf("block %d comes before its idom in %v", b, got)
				}
			}
			return nil
		}
	}}.Test(t)
}
