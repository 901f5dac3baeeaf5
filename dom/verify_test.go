package dom_test

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/test/graphgen"
)

func TestVerifyAcceptsTrueTrees(t *testing.T) {
	start := func(g *cfg.Graph) func() error {
		tree := dom.New(g)
		return func() error { return dom.Verify(g, tree.Idom) }
	}
	graphgen.Property{Graphs: 600, MaxBlocks: 120, Edits: 40, Start: func(s *graphgen.Source) func() error { return start(s.Graph) }}.Test(t)
	graphgen.EveryFlip(t, 3, start)
	for _, shape := range graphgen.ShapeNames {
		g, flips := graphgen.Shape(shape, 500)
		check := start(g)
		graphgen.Toggle(g, flips[len(flips)/2])
		if check() != nil {
			t.Errorf("%s: %v", shape, check())
		}
	}
}

func movedUnder(tree *dom.Tree, v, parent cfg.Block) func(cfg.Block) cfg.Block {
	return func(b cfg.Block) cfg.Block {
		if b == v {
			return parent
		}
		return tree.Idom(b)
	}
}

func TestVerifyRejectsEveryWrongParent(t *testing.T) {
	graphgen.Property{Graphs: 200, MaxBlocks: 14, Edits: 5, Start: func(s *graphgen.Source) func() error {
		tree := dom.New(s.Graph)
		return func() error {
			for v := range s.Graph.Blocks() {
				for _, parent := range append(slices.Collect(s.Graph.Blocks()), cfg.None, 1000) {
					if _, rejected := errors.AsType[*dom.VerifyError](dom.Verify(s.Graph, movedUnder(tree, v, parent))); rejected == (parent == tree.Idom(v)) {
						return fmt.Errorf("%d under %d: rejected %v", v, parent, rejected)
					}
				}
			}
			return nil
		}
	}}.Test(t)
}

func ExampleVerify() {
	const entry, fork, left, right, join = 0, 1, 2, 3, 4
	g := cfg.New(5, entry, cfg.Edge{From: entry, To: fork})
	for _, arm := range []cfg.Block{left, right} {
		g.AddEdge(fork, arm)
		g.AddEdge(arm, join)
	}
	tree := dom.New(g)
	fmt.Println(dom.Verify(g, tree.Idom))
	fmt.Println(dom.Verify(g, movedUnder(tree, join, left)))
	fmt.Println(dom.Verify(g, movedUnder(tree, join, entry)))
	fmt.Println(dom.Verify(g, movedUnder(tree, fork, join)))
	// Output:
	// <nil>
	// dom: the parent property fails at block 4: its predecessor 3 is not below its parent 2
	// dom: the sibling property fails at block 4: its sibling 1 dominates it
	// dom: the spanning property fails at block 1: its parents lead round a cycle, not to the entry
}
