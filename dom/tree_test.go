package dom_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/test/graphgen"
	"github.com/idom-go/idom/internal/test/oracle"
)

const unlimited = 1 << 20

// budgets runs the local path alone, the fallback alone, and updates that are
// abandoned half-way.
var budgets = map[string]int{"local": unlimited, "fallback": 0, "mixed": 1, "mixed, later": 6}

func compareWithOracle(tree *dom.Tree) error {
	g, want := tree.Graph(), oracle.Dominators(tree.Graph())
	if err := tree.CheckTour(); err != nil {
		return err
	}
	for u := range g.Blocks() {
		if tree.Idom(u) != want.Idom(u) || tree.Reachable(u) != want.Reachable(u) {
			return fmt.Errorf("Idom(%d) = %d, want %d", u, tree.Idom(u), want.Idom(u))
		}
		for v := range g.Blocks() {
			if tree.Dominates(u, v) != want.Dominates(u, v) {
				return fmt.Errorf("Dominates(%d, %d) = %v", u, v, tree.Dominates(u, v))
			}
		}
		frontier := slices.Compact(slices.Sorted(slices.Values(tree.AppendFrontier(nil, u, cfg.None, nil))))
		if !slices.Equal(frontier, want.Frontier(u)) {
			return fmt.Errorf("frontier of %d = %v, want %v", u, frontier, want.Frontier(u))
		}
	}
	return nil
}

func compareWithFresh(tree *dom.Tree) error {
	fresh := dom.New(tree.Graph())
	defer fresh.Close()
	for b := range tree.Graph().Blocks() {
		if tree.Idom(b) != fresh.Idom(b) {
			return fmt.Errorf("Idom(%d) = %d, want %d", b, tree.Idom(b), fresh.Idom(b))
		}
	}
	return tree.CheckTour()
}

func TestRandomEdits(t *testing.T) {
	for name, budget := range budgets {
		t.Run(name, func(t *testing.T) {
			var trees []*dom.Tree
			graphgen.Property{Graphs: 400, MaxBlocks: 28, Edits: 60, Start: func(s *graphgen.Source) func() error {
				tree := dom.New(s.Graph)
				tree.SetBudget(budget)
				trees = append(trees, tree)
				return func() error { return compareWithOracle(tree) }
			}}.Test(t)
			fellBack := slices.ContainsFunc(trees, func(t *dom.Tree) bool { return t.Stats().Fallbacks > 0 })
			if fellBack == (budget == unlimited) {
				t.Errorf("fell back: %v", fellBack)
			}
		})
	}
}

func TestLargerGraphs(t *testing.T) {
	graphgen.Property{Graphs: 100, MaxBlocks: 400, Edits: 300, Start: func(s *graphgen.Source) func() error {
		tree := dom.New(s.Graph)
		tree.SetBudget(unlimited)
		return func() error { return compareWithFresh(tree) }
	}}.Test(t)
}

func TestEverySmallGraph(t *testing.T) {
	graphgen.EveryFlip(t, 4, func(g *cfg.Graph) func() error {
		tree := dom.New(g)
		tree.SetBudget(unlimited)
		return func() error { return compareWithOracle(tree) }
	})
}

func TestAwkwardShapes(t *testing.T) {
	for _, shape := range graphgen.ShapeNames {
		for name, budget := range budgets {
			g, flips := graphgen.Shape(shape, 60)
			tree := dom.New(g)
			tree.SetBudget(budget)
			for i := range 2 * len(flips) {
				graphgen.Toggle(g, flips[i/2])
				if err := compareWithOracle(tree); err != nil {
					t.Fatalf("%s, %s, flip %v: %v", shape, name, flips[i/2], err)
				}
			}
		}
	}
}

func TestQueries(t *testing.T) {
	graphgen.Property{Graphs: 150, MaxBlocks: 16, Edits: 20, Start: func(s *graphgen.Source) func() error {
		tree := dom.New(s.Graph)
		return func() error {
			want := oracle.Dominators(s.Graph)
			for u := range s.Graph.Blocks() {
				var children, below, above []cfg.Block
				for v := range s.Graph.Blocks() {
					if tree.NCA(u, v) != want.NCA(u, v) {
						return fmt.Errorf("NCA(%d, %d) = %d", u, v, tree.NCA(u, v))
					}
					if want.Idom(v) == u {
						children = append(children, v)
					}
					if want.Dominates(u, v) {
						below = append(below, v)
					}
					if want.Dominates(v, u) {
						above = append(above, v)
					}
				}
				pre, post := slices.Collect(tree.Preorder(u)), slices.Collect(tree.Postorder(u))
				switch {
				case !slices.Equal(slices.Sorted(tree.Children(u)), children):
					return fmt.Errorf("Children(%d) is not %v", u, children)
				case !slices.Equal(slices.Sorted(tree.Dominators(u)), above):
					return fmt.Errorf("Dominators(%d) is not %v", u, above)
				case !slices.Equal(slices.Sorted(slices.Values(pre)), below) || !slices.IsSortedFunc(pre, tree.Compare):
					return fmt.Errorf("Preorder(%d) = %v", u, pre)
				case !slices.Equal(slices.Sorted(slices.Values(post)), below):
					return fmt.Errorf("Postorder(%d) = %v", u, post)
				}
				for _, c := range children {
					if slices.Index(pre, c) < slices.Index(pre, u) || slices.Index(post, c) > slices.Index(post, u) {
						return fmt.Errorf("%d is out of order in %v or %v", c, pre, post)
					}
				}
			}
			return nil
		}
	}}.Test(t)
}

// A mirror that hears only the changes must stay equal to the tree.
func TestFollowReportsExactlyTheChanges(t *testing.T) {
	for _, budget := range budgets {
		graphgen.Property{Graphs: 200, MaxBlocks: 24, Edits: 60, Start: func(s *graphgen.Source) func() error {
			tree := dom.New(s.Graph)
			tree.SetBudget(budget)
			parents := func() map[cfg.Block]cfg.Block {
				m := map[cfg.Block]cfg.Block{}
				for b := range s.Graph.Blocks() {
					if tree.Idom(b) != cfg.None {
						m[b] = tree.Idom(b)
					}
				}
				return m
			}
			mirror, failure := parents(), error(nil)
			tree.Follow(func(_ cfg.Edit, changes []dom.Change) {
				for _, c := range changes {
					old, known := mirror[c.Block]
					if !known {
						old = cfg.None
					}
					if c.Old != old || c.New == old {
						failure = fmt.Errorf("change %v, but the idom was %d", c, old)
					}
					mirror[c.Block] = c.New
					if c.New == cfg.None {
						delete(mirror, c.Block)
					}
				}
			})
			return func() error {
				if !maps.Equal(mirror, parents()) {
					return fmt.Errorf("the changes add up to %v, want %v", mirror, parents())
				}
				return failure
			}
		}}.Test(t)
	}
}

// Splitting at one place halves the same gap each time, until labels must be spread.
func TestLabelsRunOut(t *testing.T) {
	g := cfg.New(2, 0, cfg.Edge{From: 0, To: 1})
	tree := dom.New(g)
	for i, b := 0, cfg.Block(0); i < 3000; i++ {
		if i%3 == 0 {
			b = g.SplitEdge(b, g.Succs(b)[0])
		} else {
			g.SplitBlock(b)
		}
		if err := tree.CheckTour(); err != nil {
			t.Fatalf("split %d: %v", i, err)
		}
	}
	if err := compareWithFresh(tree); err != nil {
		t.Fatal(err)
	}
}

func TestSteadyStateAllocatesNothing(t *testing.T) {
	for name, budget := range budgets {
		s := graphgen.New(7, 300)
		tree := dom.New(s.Graph)
		tree.SetBudget(budget)
		changes := 0
		tree.Follow(func(_ cfg.Edit, c []dom.Change) { changes += len(c) })
		edges := graphgen.Edges(s.Graph)
		round := func() {
			for _, e := range edges {
				s.Graph.RemoveEdge(e.From, e.To)
				s.Graph.AddEdge(e.From, e.To)
			}
		}
		round()
		if n := testing.AllocsPerRun(3, round); n != 0 || changes == 0 {
			t.Errorf("%s: %v allocations for %d changes", name, n, changes)
		}
	}
}

func TestMisuse(t *testing.T) {
	for want, misuse := range map[string]func(*cfg.Graph, *dom.Tree){
		"block 2 is not in the graph":  func(g *cfg.Graph, t *dom.Tree) { g.RemoveBlock(2); t.Dominates(0, 2) },
		"block -1 is not in the graph": func(g *cfg.Graph, t *dom.Tree) { t.Idom(cfg.None) },
		"inside a batch":               func(g *cfg.Graph, t *dom.Tree) { g.Batch(func() { g.RemoveEdge(1, 2); t.Idom(2) }) },
		"edited during a walk": func(g *cfg.Graph, t *dom.Tree) {
			for b := range t.Preorder(0) {
				g.SplitBlock(b)
			}
		},
	} {
		g := cfg.New(3, 0, cfg.Edge{From: 0, To: 1}, cfg.Edge{From: 1, To: 2})
		tree := dom.New(g)
		if got := panicOf(func() { misuse(g, tree) }); !strings.Contains(got, want) {
			t.Errorf("panic %q, want %q", got, want)
		}
		if err := compareWithOracle(tree); err != nil {
			t.Errorf("after %q: %v", want, err)
		}
		tree.Close()
		if got := panicOf(func() { tree.Idom(0) }); !strings.Contains(got, "closed") {
			t.Errorf("a closed tree gave %q", got)
		}
	}
}

func TestFollowerThatPanicsLeavesNobodyBehind(t *testing.T) {
	g := cfg.New(3, 0, cfg.Edge{From: 0, To: 1})
	stop := g.Follow(func(cfg.Edit) { g.AddBlock() })
	tree := dom.New(g)
	if got := panicOf(func() { g.AddEdge(1, 2) }); !strings.Contains(got, "from a follower") {
		t.Errorf("panic %q", got)
	}
	stop()
	g.SplitBlock(1)
	if compareWithOracle(tree) != nil {
		t.Error(compareWithOracle(tree))
	}
}

func panicOf(f func()) (message string) {
	defer func() { message = fmt.Sprint(recover()) }()
	f()
	return
}

// Random graphs have few wide joins, so here every block counts as one.
func TestWideJoins(t *testing.T) {
	for _, preds := range []int{0, 2} {
		graphgen.Property{Graphs: 500, MaxBlocks: 40, Edits: 80, Start: func(s *graphgen.Source) func() error {
			tree := dom.New(s.Graph)
			tree.SetBudget(unlimited)
			tree.SetWideJoin(preds)
			join := s.Block()
			return func() error {
				if s.Graph.Has(join) && s.IntN(4) == 0 {
					s.Graph.AddEdge(s.Block(), join)
				}
				return compareWithFresh(tree)
			}
		}}.Test(t)
	}
}
