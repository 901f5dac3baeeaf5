package classic

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/semidom"
	"github.com/idom-go/idom/internal/algo/snca"
)

// A static algorithm computes everything again.
type static struct {
	base
	run func(*base)
}

func newStatic(g *cfg.Graph, run func(*base)) Tree {
	s := &static{run: run}
	s.attach(g, s)
	return s
}

func (s *static) build() {
	s.forget()
	s.run(&s.base)
}

func (s *static) insert(_, _ cfg.Block) { s.build() }
func (s *static) delete(_, _ cfg.Block) { s.build() }

// SLT is the simple version of Lengauer and Tarjan's algorithm, in O(m log n) time.
func SLT(g *cfg.Graph) Tree {
	var search semidom.Search
	return newStatic(g, func(t *base) {
		search.Explore(g, g.Len(), g.Entry(), nil)
		search.LengauerTarjan()
		t.adopt(&search)
	})
}

// adopt takes the idoms of the vertices below the root of a search.
func (t *base) adopt(search *semidom.Search) {
	for _, v := range search.Vertices[1:] {
		t.setIdom(v.Block, search.Vertices[v.Idom].Block)
	}
}

// SNCA is Semi-NCA: semidominators as in SLT, and then each idom as a nearest
// common ancestor. It is the code that builds a dom.Tree.
func SNCA(g *cfg.Graph) Tree {
	var solver snca.Solver
	return newStatic(g, func(t *base) {
		solver.Run(g, g.Entry(), nil)
		for b, idom := range solver.Idoms {
			t.setIdom(b, idom)
		}
	})
}

// CHK is the iterative algorithm of Cooper, Harvey and Kennedy. It is quick on
// small reducible graphs, and takes O(mn²) time at worst.
func CHK(g *cfg.Graph) Tree {
	var solver iteration
	return newStatic(g, func(t *base) {
		solver.order(g, g.Entry(), nil)
		solver.solve(g, solver.postorder, t.idom)
	})
}
