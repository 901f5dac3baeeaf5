package loop_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/internal/test/graphgen"
	"github.com/idom-go/idom/internal/test/oracle"
)

func compareWithOracle(g *cfg.Graph, f *loop.Forest) error {
	want, all := oracle.Loops(g), slices.Collect(f.All())
	if len(all) != len(want) || f.Reducible() != oracle.Reducible(g) {
		return fmt.Errorf("%d loops and Reducible() = %v; want %v", len(all), f.Reducible(), want)
	}
	for b := range g.Blocks() {
		l := f.Innermost(b)
		around := slices.DeleteFunc(slices.Clone(want), func(l oracle.Loop) bool { return !slices.Contains(l.Blocks, b) })
		if f.Depth(b) != len(around) {
			return fmt.Errorf("Depth(%d) = %d; the loops are %v", b, f.Depth(b), want)
		}
		for i, w := range slices.Backward(around) {
			if !slices.Equal(l.Headers(), w.Headers) || !slices.Equal(l.Blocks(), w.Blocks) || l.Depth() != i+1 {
				return fmt.Errorf("block %d is in loop %v %v at depth %d, want %v", b, l.Headers(), l.Blocks(), l.Depth(), w)
			}
			l = l.Parent()
		}
	}
	return nil
}

func TestForestAfterEveryEdit(t *testing.T) {
	made, broken := 0, 0
	graphgen.Property{Graphs: 1500, MaxBlocks: 20, Edits: 60, Start: func(s *graphgen.Source) func() error {
		f := loop.New(dom.New(s.Graph))
		was := f.Reducible()
		return func() error {
			if was && !f.Reducible() {
				made++
			} else if !was && f.Reducible() {
				broken++
			}
			was = f.Reducible()
			return compareWithOracle(s.Graph, f)
		}
	}}.Test(t)
	if min(made, broken) < 1000 {
		t.Errorf("irreducibility came only %d times and went %d times", made, broken)
	}
}

// Random graphs have few wide joins, so parallel edges make some.
func TestWideJoins(t *testing.T) {
	graphgen.Property{Graphs: 300, MaxBlocks: 12, Edits: 40, Start: func(s *graphgen.Source) func() error {
		for _, e := range graphgen.Edges(s.Graph) {
			for range 20 * s.IntN(2) {
				s.Graph.AddEdge(e.From, e.To)
			}
		}
		f := loop.New(dom.New(s.Graph))
		return func() error {
			if err := compareWithOracle(s.Graph, f); err != nil {
				return err
			}
			s.Graph.AddEdge(s.Block(), s.Block())
			return compareWithOracle(s.Graph, f)
		}
	}}.Test(t)
}

func TestEverySmallGraph(t *testing.T) {
	graphgen.EveryFlip(t, 3, func(g *cfg.Graph) func() error {
		f := loop.New(dom.New(g))
		return func() error { return compareWithOracle(g, f) }
	})
}

func outline(f *loop.Forest) (lines []string) {
	for l := range f.All() {
		lines = append(lines, fmt.Sprint(l.Depth(), l.Headers(), l.OwnBlocks()))
	}
	return lines
}

func TestLargerGraphsEqualAFreshForest(t *testing.T) {
	graphgen.Property{Graphs: 150, MaxBlocks: 150, Edits: 200, Start: func(s *graphgen.Source) func() error {
		tree := dom.New(s.Graph)
		f := loop.New(tree)
		return func() error {
			fresh := loop.New(tree)
			defer fresh.Close()
			if !slices.Equal(outline(f), outline(fresh)) {
				return fmt.Errorf("loops %v, want %v", outline(f), outline(fresh))
			}
			return nil
		}
	}}.Test(t)
}

func TestNaturalLoopsKeepTheirIdentity(t *testing.T) {
	graphgen.Property{Graphs: 300, MaxBlocks: 20, Edits: 60, Edit: (*graphgen.Source).Flip, Start: func(s *graphgen.Source) func() error {
		f := loop.New(dom.New(s.Graph))
		before := map[cfg.Block]*loop.Loop{}
		return func() error {
			now := map[cfg.Block]*loop.Loop{}
			for l := range f.All() {
				if l.Natural() {
					now[l.Header()] = l
				}
			}
			for h, l := range before {
				if l.Exists() != (now[h] != nil) || l.Exists() && now[h] != l {
					return fmt.Errorf("the loop of %d was replaced, or outlived its back edges", h)
				}
			}
			before = now
			return nil
		}
	}}.Test(t)
}

func TestStats(t *testing.T) {
	g := cfg.New(3, 0, cfg.Edge{From: 0, To: 1}, cfg.Edge{From: 1, To: 2})
	f := loop.New(dom.New(g))
	expect := func(after string, want dom.Stats) {
		t.Helper()
		if got := f.Stats(); got != want {
			t.Errorf("after %s: %+v, want %+v", after, got, want)
		}
	}
	expect("the first build", dom.Stats{Builds: 1})
	g.AddEdge(2, 1)
	expect("a back edge", dom.Stats{Updates: 1, Builds: 1})
	g.AddEdge(0, 2)
	expect("a second entry", dom.Stats{Updates: 2, Builds: 1, Fallbacks: 1})
	g.RemoveEdge(0, 2)
	expect("its removal", dom.Stats{Updates: 3, Builds: 1, Fallbacks: 2})
	g.Batch(func() {
		for range 100 {
			g.AddBlock()
		}
	})
	f.Close()
	if got := f.Stats().Builds; got != 2 {
		t.Errorf("after a long batch: %d builds, want 2", got)
	}
}

func TestBorders(t *testing.T) {
	graphgen.Property{Graphs: 300, MaxBlocks: 16, Edits: 20, Start: func(s *graphgen.Source) func() error {
		g, tree := s.Graph, dom.New(s.Graph)
		f := loop.New(tree)
		return func() error {
			for l := range f.All() {
				if err := checkBorder(g, tree, l); err != nil {
					return fmt.Errorf("loop %v: %w", l.Blocks(), err)
				}
			}
			return nil
		}
	}}.Test(t)
}

func checkBorder(g *cfg.Graph, tree *dom.Tree, l *loop.Loop) error {
	var entering, leaving []cfg.Edge
	entries, exits, latches := make([]bool, g.Len()), make([]bool, g.Len()), make([]bool, g.Len())
	in := func(b cfg.Block) bool { return slices.Contains(l.Blocks(), b) }
	entries[g.Entry()] = in(g.Entry())
	for u := range g.Blocks() {
		if l.Contains(u) != in(u) {
			return fmt.Errorf("Contains(%d) = %v", u, l.Contains(u))
		}
		for v := range g.Blocks() {
			switch {
			case !g.HasEdge(u, v) || !tree.Reachable(u):
			case !in(u) && in(v):
				entering, entries[v] = append(entering, cfg.Edge{From: u, To: v}), true
			case in(u) && !in(v):
				leaving, exits[v] = append(leaving, cfg.Edge{From: u, To: v}), true
			case slices.Contains(l.Headers(), v):
				latches[u] = true
			}
		}
	}
	preheader := cfg.None
	if len(entering) == 1 && len(g.Succs(entering[0].From)) == 1 {
		preheader = entering[0].From
	}
	got := fmt.Sprint(l.EntryEdges(), l.Entries(), l.ExitEdges(), l.Exits(), l.Latches(), l.Preheader(), l.Natural())
	want := fmt.Sprint(entering, oracle.Members(entries), leaving, oracle.Members(exits), oracle.Members(latches), preheader, len(oracle.Members(entries)) == 1)
	if got != want {
		return fmt.Errorf("got %s, want %s", got, want)
	}
	return nil
}

// BenchmarkAllAnalyses shows how the first build scales on the deepest trees.
func BenchmarkAllAnalyses(b *testing.B) {
	path := func(n int) *cfg.Graph {
		g := cfg.New(n, 0)
		for v := range cfg.Block(n - 1) {
			g.AddEdge(v, v+1)
		}
		return g
	}
	nest := func(loops int) *cfg.Graph { g, _ := graphgen.Shape("nest", 2*loops+4); return g }
	run := func(name string, size int, g *cfg.Graph) {
		b.Run(fmt.Sprint(name, "/", size), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				tree, post := dom.New(g), dom.NewPost(g)
				loop.New(tree).Close()
				tree.Close()
				post.Close()
			}
		})
	}
	for _, n := range []int{100_000, 1_000_000} {
		run("path", n, path(n))
		run("nested-loops", n/100, nest(n/100))
	}
}
