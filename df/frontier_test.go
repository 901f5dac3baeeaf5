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

func TestFrontiersAfterEveryEdit(t *testing.T) {
	graphgen.Property{Graphs: 500, MaxBlocks: 30, Edits: 50, Start: func(s *graphgen.Source) func() error {
		tree := dom.New(s.Graph)
		finder := new(df.Finder)
		return func() error {
			want := oracle.Dominators(s.Graph)
			b, defs, uses := s.Block(), s.Blocks(5), s.Blocks(4)
			if got := df.Frontier(tree, b); !slices.Equal(got, want.Frontier(b)) || !slices.Equal(got, df.All(tree)[b]) {
				return fmt.Errorf("Frontier(%d) = %v, want %v", b, got, want.Frontier(b))
			}
			iterated := want.Iterated(defs)
			if got := finder.Iterated(nil, tree, defs); !slices.Equal(got, iterated) {
				return fmt.Errorf("Iterated(%v) = %v, want %v", defs, got, iterated)
			}
			live := oracle.LiveIn(s.Graph, defs, uses)
			pruned := slices.DeleteFunc(iterated, func(b cfg.Block) bool { return !live[b] })
			if got := finder.Pruned(nil, tree, defs, uses); !slices.Equal(got, pruned) {
				return fmt.Errorf("Pruned(%v, %v) = %v, want %v", defs, uses, got, pruned)
			}
			return nil
		}
	}}.Test(t)
}

func TestEntryInItsOwnFrontier(t *testing.T) {
	tree := dom.New(cfg.New(2, 0, cfg.Edge{From: 0, To: 1}, cfg.Edge{From: 1, To: 0}))
	if got := df.Frontier(tree, 0); !slices.Equal(got, []cfg.Block{0}) {
		t.Errorf("Frontier(entry) = %v, want [0]", got)
	}
}
