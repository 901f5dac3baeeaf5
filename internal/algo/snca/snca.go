// Package snca computes dominators from scratch with Semi-NCA (Georgiadis,
// Tarjan and Werneck), in O(m log n) time.
package snca

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/slice"
)

// A Solver holds the result of one run and the space for the next.
// Within a run, vertices go by their depth-first preorder number.
type Solver struct {
	number   []int32 // by block: 1 + preorder number; all zero between runs
	vertices []vertex
	late     []lateEdge
	stack    []pending
	chain    []int32
}

type vertex struct {
	block    cfg.Block
	idom     int32 // the depth-first parent until the last phase
	semi     int32
	ancestor int32 // compressed path to the root of the vertex's processed tree
	best     int32 // the least semi on that path
	late     int32 // 1 + index of the first lateEdge into the vertex
}

// A lateEdge comes from a vertex with a higher number than its target.
type lateEdge struct{ from, next int32 }

// A pending edge has been seen but not followed.
type pending struct {
	from int32
	to   cfg.Block
}

// Reserve makes room for a run that reaches n blocks. Without it, space grows with the runs.
func (s *Solver) Reserve(n int) { s.vertices = slices.Grow(s.vertices[:0], n) }

// Run computes the dominators of the blocks of g that root reaches. Unless succs is nil,
// it stands for g's own successors, and is called once for each block that is reached.
func (s *Solver) Run(g *cfg.Graph, root cfg.Block, succs func(cfg.Block) []cfg.Block) {
	s.number = slice.Extend(s.number, g.Len())
	s.search(g, root, succs)
	s.semidominators()
	s.climb()
}

// Len returns the number of blocks that the last run reached.
func (s *Solver) Len() int { return len(s.vertices) }

// Idoms yields each block reached but the root, with its immediate dominator, which has come earlier.
func (s *Solver) Idoms(yield func(block, idom cfg.Block) bool) {
	vertices := s.vertices
	for i := 1; i < len(vertices) && yield(vertices[i].block, vertices[vertices[i].idom].block); {
		i++
	}
}

// search numbers the vertices and sorts out their edges, so that the later
// phases never look at the graph.
func (s *Solver) search(g *cfg.Graph, root cfg.Block, succs func(cfg.Block) []cfg.Block) {
	number, vertices, late := s.number, s.vertices[:cap(s.vertices)], s.late[:0]
	stack, v := s.stack[:0], int32(0)
	for e := (pending{0, root}); e.to != cfg.None; v++ {
		if int(v) == len(vertices) {
			vertices = slice.Resize(vertices, 2*len(vertices)+1)
		}
		fresh := &vertices[v]
		fresh.block, fresh.idom, fresh.semi, fresh.ancestor, fresh.late = e.to, e.from, e.from, e.from, 0
		number[e.to] = v + 1
		var out []cfg.Block
		if succs == nil {
			out = g.Succs(e.to)
		} else {
			out = succs(e.to)
		}
		e = pending{v, cfg.None} // the edge to follow next, which skips the stack
		for i := len(out) - 1; i >= 0; i-- {
			if w := number[out[i]] - 1; w < 0 {
				if e.to != cfg.None {
					stack = append(stack, e)
				}
				e.to = out[i]
			} else if w < v {
				late = append(late, lateEdge{v, vertices[w].late})
				vertices[w].late = int32(len(late))
			}
		}
		for e.to == cfg.None && len(stack) > 0 {
			e, stack = stack[len(stack)-1], stack[:len(stack)-1]
			if w := number[e.to] - 1; w >= 0 { // reached another way since, so it is a descendant
				vertices[w].semi, e.to = min(vertices[w].semi, e.from), cfg.None
			}
		}
	}
	s.vertices, s.late, s.stack = vertices[:v], late, stack
}

func (s *Solver) semidominators() {
	number, vertices, late := s.number, s.vertices, s.late
	for w := int32(len(vertices) - 1); w >= 0; w-- {
		v := &vertices[w]
		for e := v.late; e != 0; e = late[e-1].next {
			from := late[e-1].from
			if vertices[from].ancestor > w {
				s.compress(from, w)
			}
			v.semi = min(v.semi, vertices[from].best)
		}
		v.best, number[v.block] = v.semi, 0
	}
}

// compress shortens the path from v through the vertices numbered above w.
func (s *Solver) compress(v, w int32) {
	vertices, chain := s.vertices, s.chain[:0]
	for ; vertices[v].ancestor > w; v = vertices[v].ancestor {
		chain = append(chain, v)
	}
	ancestor, best := vertices[v].ancestor, vertices[v].best
	for i := len(chain) - 1; i >= 0; i-- {
		below := &vertices[chain[i]]
		best = min(best, below.best)
		below.ancestor, below.best = ancestor, best
	}
	s.chain = chain
}

// Real graphs climb less than one step a vertex.
const plainStepsPerVertex = 2

// climb finds each idom: the nearest dominator of the vertex's parent that is
// numbered no higher than its semidominator. Plain climbing is fastest, but
// quadratic on deeply nested loops, so it gives way when it takes too long.
func (s *Solver) climb() {
	vertices := s.vertices
	steps := plainStepsPerVertex * len(vertices)
	for w := range vertices {
		v := &vertices[w]
		for v.idom > v.semi {
			v.idom = vertices[v.idom].idom
			steps--
		}
		if steps < 0 {
			s.climbByJumps()
			return
		}
	}
}

// climbByJumps is climb in O(log n) steps a vertex, by skew-binary jump pointers.
func (s *Solver) climbByJumps() {
	vertices, n := s.vertices, len(s.vertices)
	s.chain = slices.Grow(s.chain[:0], 2*n)
	jump, depth := s.chain[:n], s.chain[n:2*n]
	jump[0], depth[0] = 0, 0
	for w := 1; w < n; w++ {
		d, semi := vertices[w].idom, vertices[w].semi
		for d > semi {
			if jump[d] > semi {
				d = jump[d]
			} else {
				d = vertices[d].idom
			}
		}
		vertices[w].idom, depth[w], jump[w] = d, depth[d]+1, d
		if j := jump[d]; depth[d]-depth[j] == depth[j]-depth[jump[j]] {
			jump[w] = jump[j]
		}
	}
}
