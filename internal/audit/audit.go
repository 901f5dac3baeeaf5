// Package audit compares live analyses with ones built from scratch. No analysis
// depends on the history of edits, so any difference is a fault in an update.
package audit

import (
	"fmt"
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/df"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/ssa"
)

func compareParents(g *cfg.Graph, what string, live, fresh func(cfg.Block) cfg.Block) error {
	for b := range g.Blocks() {
		if live(b) != fresh(b) {
			return fmt.Errorf("the %s of block %d is %d, but a fresh build gives %d", what, b, live(b), fresh(b))
		}
	}
	return nil
}

// Dominators checks the immediate dominators of g.
func Dominators(g *cfg.Graph, idom func(cfg.Block) cfg.Block) error {
	fresh := dom.New(g)
	defer fresh.Close()
	return compareParents(g, "idom", idom, fresh.Idom)
}

// PostDominators checks a post-dominator tree of g.
func PostDominators(g *cfg.Graph, live *dom.PostTree) error {
	fresh := dom.NewPost(g)
	defer fresh.Close()
	return compareParents(g, "ipdom", live.Ipdom, fresh.Ipdom)
}

// Loops checks a loop forest of tree's graph.
func Loops(tree *dom.Tree, live *loop.Forest) error {
	fresh := loop.New(tree)
	defer fresh.Close()
	same := func(a, b *loop.Loop) bool {
		return a.Depth() == b.Depth() && slices.Equal(a.Headers(), b.Headers()) && slices.Equal(a.OwnBlocks(), b.OwnBlocks())
	}
	got, want := slices.Collect(live.All()), slices.Collect(fresh.All())
	if !slices.EqualFunc(got, want, same) || live.Reducible() != fresh.Reducible() {
		return fmt.Errorf("the live forest's %d loops differ from the %d of a fresh build", len(got), len(want))
	}
	return nil
}

// Phis checks a tracked set on tree's graph.
func Phis(tree *dom.Tree, live *df.Tracked) error {
	defs := slices.DeleteFunc(slices.Collect(tree.Graph().Blocks()), func(b cfg.Block) bool { return !live.IsDef(b) })
	if got, want := live.Phis(), df.Iterated(tree, defs...); !slices.Equal(got, want) {
		return fmt.Errorf("the tracked phis are %v, but a fresh search gives %v", got, want)
	}
	return nil
}

// Variable checks the phis of a live variable on tree's graph, given its definitions.
func Variable(tree *dom.Tree, live *ssa.Live, v ssa.Var, defs []cfg.Block) error {
	if got, want := live.Phis(v), df.Iterated(tree, defs...); !slices.Equal(got, want) {
		return fmt.Errorf("the phis of variable %d are %v, but a fresh search gives %v", v, got, want)
	}
	return nil
}
