// Package graphgen makes seeded graphs and edits for property tests.
package graphgen

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/idom-go/idom/cfg"
)

// A Source makes one random graph and edits it.
type Source struct {
	*rand.Rand
	Graph     *cfg.Graph
	NoBatches bool

	density float64 // edges a block, which edits hover around
	span    int     // how far most edges go
	back    float64 // the share of edges that go backward
}

// New returns a source whose graph has up to maxBlocks blocks. Seeds range over
// deep and flat, sparse and dense, nearly acyclic and tangled.
func New(seed uint64, maxBlocks int) *Source {
	s := &Source{Rand: rand.New(rand.NewPCG(seed, 0))}
	n := 1 + s.IntN(maxBlocks)
	s.density = 1 + 1.3*s.Float64()
	s.span = []int{2, 3, 5, n}[s.IntN(4)]
	s.back = []float64{0.05, 0.25, 0.5}[s.IntN(3)]
	entry := 0
	if s.IntN(6) == 0 {
		entry = s.IntN(n)
	}
	s.Graph = cfg.New(n, cfg.Block(entry))
	for v := 1; v < n; v++ {
		s.Graph.AddEdge(cfg.Block(max(0, v-1-s.IntN(s.span))), cfg.Block(v))
	}
	for s.sparse() {
		s.Graph.AddEdge(s.newEdge())
	}
	return s
}

// Block returns a random block.
func (s *Source) Block() cfg.Block {
	for {
		if b := cfg.Block(s.IntN(s.Graph.Len())); s.Graph.Has(b) {
			return b
		}
	}
}

// Blocks returns up to most random blocks, perhaps with repeats.
func (s *Source) Blocks(most int) []cfg.Block {
	blocks := make([]cfg.Block, s.IntN(most+1))
	for i := range blocks {
		blocks[i] = s.Block()
	}
	return blocks
}

func (s *Source) sparse() bool {
	return float64(s.Graph.NumEdges()) < s.density*float64(len(slices.Collect(s.Graph.Blocks())))
}

func (s *Source) newEdge() (u, v cfg.Block) {
	u = s.Block()
	distance := cfg.Block(s.IntN(s.span + 1))
	if s.Float64() < s.back {
		distance = -distance
	}
	v = u + distance
	if !s.Graph.Has(v) || s.IntN(12) == 0 {
		v = s.Block()
	}
	return u, v
}

// Flip adds or removes one edge, and says which.
func (s *Source) Flip() string {
	edges := Edges(s.Graph)
	if len(edges) == 0 || s.sparse() == (s.IntN(3) > 0) {
		u, v := s.newEdge()
		s.Graph.AddEdge(u, v)
		return fmt.Sprintf("AddEdge(%d, %d)", u, v)
	}
	e := edges[s.IntN(len(edges))]
	s.Graph.RemoveEdge(e.From, e.To)
	return fmt.Sprintf("RemoveEdge(%d, %d)", e.From, e.To)
}

// Edit makes one edit of any kind, and says which.
func (s *Source) Edit() string {
	g, edges := s.Graph, Edges(s.Graph)
	if len(edges) == 0 {
		return s.Flip()
	}
	b, e := s.Block(), edges[s.IntN(len(edges))]
	switch s.IntN(40) {
	case 0, 1, 2, 3:
		g.RedirectEdge(e.From, e.To, b)
		return fmt.Sprintf("RedirectEdge(%d, %d, %d)", e.From, e.To, b)
	case 4, 5:
		return fmt.Sprintf("SplitEdge(%d, %d) = %d", e.From, e.To, g.SplitEdge(e.From, e.To))
	case 6, 7:
		return fmt.Sprintf("SplitBlock(%d) = %d", b, g.SplitBlock(b))
	case 8, 9, 10, 11, 12:
		s.Shuffle(len(edges), func(i, j int) { edges[i], edges[j] = edges[j], edges[i] })
		for _, e := range edges {
			if e.From != e.To && e.To != g.Entry() && len(g.Succs(e.From)) == 1 && len(g.Preds(e.To)) == 1 {
				g.MergeBlocks(e.From, e.To)
				return fmt.Sprintf("MergeBlocks(%d, %d)", e.From, e.To)
			}
		}
	case 13:
		return fmt.Sprintf("AddBlock() = %d", g.AddBlock())
	case 14:
		if b != g.Entry() {
			g.RemoveBlock(b)
			return fmt.Sprintf("RemoveBlock(%d)", b)
		}
	case 15:
		if !g.Batching() && !s.NoBatches {
			return s.batch()
		}
	}
	return s.Flip()
}

func (s *Source) batch() string {
	var edits []string
	s.Graph.Batch(func() {
		for range s.IntN(20) {
			edits = append(edits, s.Edit())
		}
	})
	return "Batch{" + strings.Join(edits, "; ") + "}"
}

// Edges lists the edges of g.
func Edges(g *cfg.Graph) []cfg.Edge { return slices.Collect(g.Edges()) }

// A Property says how to test an analysis: Start attaches it to a graph and
// returns a check, which must hold then and after every edit.
type Property struct {
	Graphs, MaxBlocks, Edits int
	Edit                     func(*Source) string // (*Source).Edit if nil
	Start                    func(*Source) (check func() error)
}

// Test tries the property on its seeded graphs.
func (p Property) Test(t *testing.T) {
	t.Helper()
	if p.Edit == nil {
		p.Edit = (*Source).Edit
	}
	for seed := range uint64(p.Graphs) {
		s := New(seed, p.MaxBlocks)
		check, edit, before := p.Start(s), "the first build", Edges(s.Graph)
		for step := 0; ; step++ {
			if err := check(); err != nil {
				t.Fatalf("seed %d, step %d, entry %d, edges %v\nafter %s: %v", seed, step, s.Graph.Entry(), before, edit, err)
			}
			if step == p.Edits {
				break
			}
			before = Edges(s.Graph)
			edit = p.Edit(s)
		}
	}
}

// EveryFlip runs start's check on every digraph of up to maxBlocks blocks,
// self-loops included, after the flip of each single edge and after its undoing.
func EveryFlip(t *testing.T, maxBlocks int, start func(*cfg.Graph) (check func() error)) {
	t.Helper()
	for n := 1; n <= maxBlocks; n++ {
		for set := range 1 << (n * n) {
			g := cfg.New(n, 0)
			for bit := range n * n {
				if set>>bit&1 != 0 {
					g.AddEdge(cfg.Block(bit/n), cfg.Block(bit%n))
				}
			}
			check := start(g)
			// Removing and restoring each edge that is there makes every flip once.
			for _, e := range Edges(g) {
				for _, flip := range []func(u, v cfg.Block){g.RemoveEdge, g.AddEdge} {
					flip(e.From, e.To)
					if err := check(); err != nil {
						t.Fatalf("edges %v, after a flip of %v: %v", Edges(g), e, err)
					}
				}
			}
		}
	}
}
