package dom_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/test/graphgen"
	"github.com/idom-go/idom/internal/test/oracle"
)

func comparePostWithOracle(post *dom.PostTree) error {
	g, want := post.Graph(), oracle.PostDominators(post.Graph())
	if !slices.Equal(post.Roots(), oracle.Roots(g)) {
		return fmt.Errorf("Roots() = %v, want %v", post.Roots(), oracle.Roots(g))
	}
	for u := range g.Blocks() {
		if post.Ipdom(u) != want.Idom(u) || !slices.Contains(slices.Collect(post.Children(want.Idom(u))), u) {
			return fmt.Errorf("Ipdom(%d) = %d, want %d", u, post.Ipdom(u), want.Idom(u))
		}
		for v := range g.Blocks() {
			if post.PostDominates(u, v) != want.Dominates(u, v) {
				return fmt.Errorf("PostDominates(%d, %d) = %v", u, v, post.PostDominates(u, v))
			}
		}
		if got := post.NCA(u, g.Entry()); got != want.NCA(u, g.Entry()) {
			return fmt.Errorf("NCA(%d, entry) = %d", u, got)
		}
	}
	if !slices.Equal(slices.Sorted(post.Preorder(cfg.None)), slices.Collect(g.Blocks())) {
		return fmt.Errorf("Preorder(None) = %v", slices.Collect(post.Preorder(cfg.None)))
	}
	return nil
}

func TestPostTreeAfterEveryEdit(t *testing.T) {
	graphgen.Property{Graphs: 1000, MaxBlocks: 16, Edits: 60, Start: func(s *graphgen.Source) func() error {
		post := dom.NewPost(s.Graph)
		return func() error { return comparePostWithOracle(post) }
	}}.Test(t)
}

func TestPostTreeOfEverySmallGraph(t *testing.T) {
	graphgen.EveryFlip(t, 3, func(g *cfg.Graph) func() error {
		post := dom.NewPost(g)
		return func() error { return comparePostWithOracle(post) }
	})
}

// The follower keeps a table of ipdoms from the changes alone. It comes and goes,
// so that it also starts on a tree with edits that wait.
func TestPostTreeFollow(t *testing.T) {
	graphgen.Property{Graphs: 500, MaxBlocks: 12, Edits: 40, Start: func(s *graphgen.Source) func() error {
		g, post := s.Graph, dom.NewPost(s.Graph)
		var ipdom map[cfg.Block]cfg.Block // without the blocks whose ipdom is the exit
		var last, heard cfg.Edit
		var failure error
		var stop func()
		g.Follow(func(e cfg.Edit) { last = e })
		fresh := func() map[cfg.Block]cfg.Block {
			table, want := map[cfg.Block]cfg.Block{}, oracle.PostDominators(g)
			for b := range g.Blocks() {
				if want.Idom(b) != cfg.None {
					table[b] = want.Idom(b)
				}
			}
			return table
		}
		follow := func(e cfg.Edit, changes []dom.Change) {
			heard = e
			before := maps.Clone(ipdom)
			for _, c := range changes {
				old, had := before[c.Block]
				if !had {
					old = cfg.None
				}
				if c.Old != old || c.Old == c.New || g.Has(c.Block) && post.Ipdom(c.Block) != c.New {
					failure = fmt.Errorf("%v: wrong change %v", e, c)
				}
				before[c.Block], ipdom[c.Block] = c.New, c.New
				if c.New == cfg.None {
					delete(ipdom, c.Block)
				}
			}
			if want := fresh(); !maps.Equal(ipdom, want) {
				failure = fmt.Errorf("%v: changes %v give %v, want %v", e, changes, ipdom, want)
			}
		}
		return func() error {
			switch {
			case stop != nil && heard != last:
				return fmt.Errorf("the follower heard of %v, want %v", heard, last)
			case stop == nil && s.IntN(3) == 0:
				ipdom, heard = fresh(), last
				stop = post.Follow(follow)
			case stop != nil && s.IntN(12) == 0:
				stop()
				stop = nil
			case s.IntN(20) == 0: // long enough to rebuild
				g.Batch(func() {
					for range 30 {
						s.Flip()
					}
				})
			}
			return failure
		}
	}}.Test(t)
}

func TestPostTreeWalk(t *testing.T) {
	graphgen.Property{Graphs: 200, MaxBlocks: 12, Edits: 20, Start: func(s *graphgen.Source) func() error {
		post := dom.NewPost(s.Graph)
		return func() error {
			want := oracle.PostDominators(s.Graph)
			for _, root := range []cfg.Block{s.Block(), cfg.None} {
				var seen, below []cfg.Block
				path := []cfg.Block{cfg.None}
				if root != cfg.None {
					path[0] = want.Idom(root)
				}
				for b, down := range post.Walk(root) {
					switch top := path[len(path)-1]; {
					case down && want.Idom(b) == top:
						path, seen = append(path, b), append(seen, b)
					case !down && b == top:
						path = path[:len(path)-1]
					default:
						return fmt.Errorf("Walk(%d) yields %d, %v below %v", root, b, down, path)
					}
				}
				for b := range s.Graph.Blocks() {
					if root == cfg.None || want.Dominates(root, b) {
						below = append(below, b)
					}
				}
				slices.Sort(seen)
				if len(path) != 1 || !slices.Equal(seen, below) {
					return fmt.Errorf("Walk(%d) visits %v and ends at %v, want %v", root, seen, path, below)
				}
			}
			return nil
		}
	}}.Test(t)
}

func TestDJGraph(t *testing.T) {
	graphgen.Property{Graphs: 200, MaxBlocks: 16, Edits: 30, Start: func(s *graphgen.Source) func() error {
		tree := dom.New(s.Graph)
		return func() error {
			d, want := oracle.Dominators(s.Graph), map[dom.DJEdge]int{}
			for b := range s.Graph.Blocks() {
				if d.Idom(b) != cfg.None {
					want[dom.DJEdge{From: d.Idom(b), To: b, Kind: dom.DEdge}]++
				}
			}
			for _, e := range graphgen.Edges(s.Graph) {
				if d.Dominates(e.To, e.From) {
					want[dom.DJEdge{From: e.From, To: e.To, Kind: dom.BackEdge}]++
				} else if d.Reachable(e.From) && d.Idom(e.To) != e.From {
					want[dom.DJEdge{From: e.From, To: e.To, Kind: dom.CrossEdge}]++
				}
			}
			out, in := map[dom.DJEdge]int{}, map[dom.DJEdge]int{}
			for e := range tree.DJEdges() {
				out[e]++
			}
			for b := range s.Graph.Blocks() {
				for e := range tree.DJEdgesInto(b) {
					in[e]++
				}
			}
			if !maps.Equal(out, want) || !maps.Equal(in, want) {
				return fmt.Errorf("edges %v by source and %v by target, want %v", out, in, want)
			}
			return nil
		}
	}}.Test(t)
}

// Edits wait only while nobody asks, so this makes several between checks. Half
// of them wire up a new block or take an edge away, which leaves dead ends.
func TestPostTreeAfterUnaskedEdits(t *testing.T) {
	burst := func(s *graphgen.Source) string {
		var edits []string
		for range 1 + s.IntN(8) {
			switch u := s.Block(); {
			case s.IntN(6) == 0:
				b := s.Graph.AddBlock()
				s.Graph.AddEdge(u, b)
				edits = append(edits, fmt.Sprintf("AddEdge(%d, AddBlock() = %d)", u, b))
			case s.IntN(2) == 0:
				edits = append(edits, s.Flip())
			default:
				edits = append(edits, s.Edit())
			}
		}
		return strings.Join(edits, "; ")
	}
	graphgen.Property{Graphs: 1500, MaxBlocks: 10, Edits: 12, Edit: burst, Start: func(s *graphgen.Source) func() error {
		post := dom.NewPost(s.Graph)
		return func() error { return comparePostWithOracle(post) }
	}}.Test(t)
}

// Run this with -race. Each reader may be the one that applies the edits that wait.
func TestReadersShareEditsThatWait(t *testing.T) {
	g := cfg.New(2, 0, cfg.Edge{From: 0, To: 1})
	post := dom.NewPost(g)
	for range 10 {
		g.AddEdge(0, g.AddBlock())
	}
	var readers sync.WaitGroup
	for range 4 {
		readers.Go(func() {
			if err := comparePostWithOracle(post); err != nil {
				t.Error(err)
			}
		})
	}
	readers.Wait()
}

func TestWalkNoticesAnEditThatWaits(t *testing.T) {
	g := cfg.New(3, 0, cfg.Edge{From: 0, To: 1})
	post := dom.NewPost(g)
	got := panicOf(func() {
		for range post.Preorder(1) {
			g.AddEdge(0, 2)
		}
	})
	if !strings.Contains(got, "edited during a walk") {
		t.Errorf("panic %q", got)
	}
}
