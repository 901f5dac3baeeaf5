// Package semidom computes Lengauer and Tarjan's semidominators, and keeps the
// by-products that the dynamic algorithms and the certificate checker need.
// Package snca is faster where the dominators alone are wanted.
package semidom

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/slice"
)

// A Graph gives the edges out of a block and into it.
type Graph interface {
	Succs(cfg.Block) []cfg.Block
	Preds(cfg.Block) []cfg.Block
}

// A Vertex is a block of the depth-first tree. Vertices go by preorder number,
// and the root is 0.
type Vertex struct {
	Block    cfg.Block
	Parent   int32
	Last     int32 // its last descendant
	Semi     int32
	Via      int32 // the predecessor on a semidominator path
	Relative int32 // a vertex of least Semi on the tree path from below Semi to this one
	Idom     int32

	ancestor, least      int32 // the path-compressed forest, and a vertex of least Semi on the way
	bucket, nextInBucket int32
}

// A Search is a depth-first tree and what has been computed on it.
type Search struct {
	Vertices []Vertex
	graph    Graph
	number   []int32 // by block: 1 + its preorder number
	path     []frame
	chain    []int32
}

type frame struct {
	vertex int32
	succs  []cfg.Block
}

// Number returns the preorder number of b, or -1 if the search did not reach it.
func (s *Search) Number(b cfg.Block) int32 { return s.number[b] - 1 }

// Explore searches g from root. It enters only the blocks that admit accepts,
// or all if that is nil. Blocks are below limit.
func (s *Search) Explore(g Graph, limit int, root cfg.Block, admit func(cfg.Block) bool) {
	for i := range s.Vertices {
		s.number[s.Vertices[i].Block] = 0
	}
	s.number = slice.Extend(s.number, limit)
	s.graph, s.Vertices = g, s.Vertices[:0]
	enter := func(b cfg.Block, parent int32) {
		s.path = append(s.path, frame{int32(len(s.Vertices)), g.Succs(b)})
		s.Vertices = append(s.Vertices, Vertex{Block: b, Parent: parent})
		s.number[b] = int32(len(s.Vertices))
	}
	enter(root, 0)
	for len(s.path) > 0 {
		top := &s.path[len(s.path)-1]
		if len(top.succs) == 0 {
			s.Vertices[top.vertex].Last = int32(len(s.Vertices) - 1)
			slice.Pop(&s.path)
			continue
		}
		b := top.succs[0]
		top.succs = top.succs[1:]
		if s.number[b] == 0 && (admit == nil || admit(b)) {
			enter(b, top.vertex)
		}
	}
}

// SemiNCA computes Semi and Via for the vertices up to last, keeping those of
// the later ones, and then every Idom by climbing.
func (s *Search) SemiNCA(last int32) {
	s.resetForest()
	for w := last; w > 0; w-- {
		s.semidominator(w)
	}
	for w := range s.Vertices {
		v := &s.Vertices[w]
		v.Idom = v.Parent
		for v.Idom > v.Semi {
			v.Idom = s.Vertices[v.Idom].Idom
		}
	}
}

// LengauerTarjan computes Semi, Via, Relative and Idom, by the simple version of
// that algorithm.
func (s *Search) LengauerTarjan() {
	s.resetForest()
	for w := int32(len(s.Vertices) - 1); w >= 0; w-- {
		for v := s.Vertices[w].bucket; v != 0; v = s.Vertices[v].nextInBucket {
			s.Vertices[v].Relative = s.eval(v, w)
		}
		if w > 0 {
			s.semidominator(w)
			semi := &s.Vertices[s.Vertices[w].Semi]
			s.Vertices[w].nextInBucket, semi.bucket = semi.bucket, w
		}
	}
	for w := range s.Vertices {
		v := &s.Vertices[w]
		v.Idom = v.Semi
		if s.Vertices[v.Relative].Semi < v.Semi {
			v.Idom = s.Vertices[v.Relative].Idom
		}
	}
}

func (s *Search) resetForest() {
	for w := range s.Vertices {
		v := &s.Vertices[w]
		v.ancestor, v.least, v.bucket = v.Parent, int32(w), 0
	}
}

func (s *Search) semidominator(w int32) {
	v := &s.Vertices[w]
	semi, via := v.Parent, v.Parent
	for _, pred := range s.graph.Preds(v.Block) {
		u := s.Number(pred)
		candidate := u
		if u > w {
			candidate = s.Vertices[s.eval(u, w)].Semi
		}
		if u >= 0 && candidate < semi {
			semi, via = candidate, u
		}
	}
	v.Semi, v.Via = semi, via
}

// eval returns a vertex of least Semi on the path up from v through the vertices after w.
func (s *Search) eval(v, w int32) int32 {
	vertices, chain := s.Vertices, s.chain[:0]
	for ; vertices[v].ancestor > w; v = vertices[v].ancestor {
		chain = append(chain, v)
	}
	ancestor, least := vertices[v].ancestor, vertices[v].least
	for i := len(chain) - 1; i >= 0; i-- {
		below := &vertices[chain[i]]
		if vertices[below.least].Semi < vertices[least].Semi {
			least = below.least
		}
		below.ancestor, below.least = ancestor, least
	}
	s.chain = chain
	return least
}
