package classic

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/slice"
)

// SGL is the algorithm of Sreedhar, Gao and Lee, on a DJ-graph with lists of
// D-edges and J-edges. Deletion is the paper's improved one, which runs CHK for
// only the siblings that the edge's target reaches.
func SGL(g *cfg.Graph) Tree {
	s := &sgl{}
	s.graph = g
	s.stop = g.Follow(s.update) // its lists hold every edge, reachable or parallel
	s.build()
	return s
}

type sgl struct {
	base
	levels
	// edges is a copy of the graph, from which a dying region's exits go one at a time.
	edges    *cfg.Graph
	dEdges   [][]cfg.Block // by block: its children
	place    []int32       // by block: its index among its parent's children
	jEdges   [][]cfg.Block // by block: the successors of which it is not the idom
	solver   iteration
	solution []cfg.Block // the idoms, and the solver's guesses at them

	found, stack, blocks, targets []cfg.Block
	exits                         []cfg.Edge
}

func (s *sgl) update(e cfg.Edit) {
	switch e.Kind {
	case cfg.EdgeAdded:
		s.addEdge(e.From, e.To)
		if s.reachable(e.From) {
			s.insert(e.From, e.To)
		}
	case cfg.EdgeRemoved:
		s.delete(e.From, e.To)
	default:
		s.build()
	}
}

func (s *sgl) build() {
	g, n := s.graph, s.graph.Len()
	s.forget()
	s.reset(g)
	s.dEdges, s.jEdges = make([][]cfg.Block, n), make([][]cfg.Block, n)
	s.place, s.solution = filled(s.place, n, 0), filled(s.solution, n, cfg.None)
	s.edges = cfg.New(n, g.Entry())
	for u := range g.Blocks() {
		for _, v := range g.Succs(u) {
			s.addEdge(u, v)
		}
	}
	s.solver.order(s.edges, g.Entry(), nil)
	s.solve(s.solver.postorder[:len(s.solver.postorder)-1])
}

func (s *sgl) addEdge(u, v cfg.Block) {
	s.edges.AddEdge(u, v)
	if s.idom[v] != u {
		s.jEdges[u] = append(s.jEdges[u], v)
	}
}

func (s *sgl) removeEdge(u, v cfg.Block) {
	s.edges.RemoveEdge(u, v)
	if s.idom[v] != u {
		i := slices.Index(s.jEdges[u], v)
		s.jEdges[u] = slices.Delete(s.jEdges[u], i, i+1)
	}
}

// reparent replaces the D-edge into v, which turns edges from its old idom into
// J-edges and those from its new one out of them.
func (s *sgl) reparent(v, idom cfg.Block) {
	if old := s.idom[v]; old != cfg.None {
		last := slice.Pop(&s.dEdges[old])
		if last != v {
			s.dEdges[old][s.place[v]], s.place[last] = last, s.place[v]
		}
		for _, pred := range s.edges.Preds(v) {
			if pred == old {
				s.jEdges[old] = append(s.jEdges[old], v)
			}
		}
	}
	if idom != cfg.None {
		s.place[v], s.dEdges[idom] = int32(len(s.dEdges[idom])), append(s.dEdges[idom], v)
		if slices.Contains(s.edges.Preds(v), idom) {
			s.jEdges[idom] = slices.DeleteFunc(s.jEdges[idom], func(w cfg.Block) bool { return w == v })
		}
	}
	s.setIdom(v, idom)
	s.solution[v] = idom
}

// solve finds the idoms of blocks, which the solver has put in postorder.
func (s *sgl) solve(blocks []cfg.Block) {
	s.solver.solve(s.edges, blocks, s.solution)
	for _, b := range slices.Backward(blocks) {
		if s.solution[b] != s.idom[b] {
			s.reparent(b, s.solution[b])
		}
	}
	for _, b := range slices.Backward(blocks) {
		s.updateDepths(b)
	}
}

// updateDepths renumbers b's subtree, as far as it is out of step with b's parent.
func (s *sgl) updateDepths(b cfg.Block) {
	s.stack = append(s.stack[:0], b)
	for len(s.stack) > 0 {
		v := slice.Pop(&s.stack)
		if s.depth[v] != s.depth[s.idom[v]]+1 {
			s.depth[v] = s.depth[s.idom[v]] + 1
			s.stack = append(s.stack, s.dEdges[v]...)
		}
	}
}

// frontierBelow returns y and the part of its iterated frontier that is deeper
// than floor, the deepest first. It walks down D-edges and out along J-edges.
func (s *sgl) frontierBelow(y cfg.Block, floor int32) []cfg.Block {
	s.found = s.found[:0]
	s.start(y)
	for s.count > 0 {
		s.found = append(s.found, s.takeDeepest())
		s.stack = append(s.stack[:0], s.found[len(s.found)-1])
		for len(s.stack) > 0 {
			u := slice.Pop(&s.stack)
			for _, w := range s.jEdges[u] {
				if floor < s.depth[w] && s.depth[w] <= s.level {
					s.offer(w)
				}
			}
			for _, child := range s.dEdges[u] {
				if s.seen.Add(child) {
					s.stack = append(s.stack, child)
				}
			}
		}
	}
	return s.found
}

func (s *sgl) insert(x, y cfg.Block) {
	if s.reachable(y) {
		s.insertReachable(x, y)
		return
	}
	s.solver.order(s.edges, y, s.isUnreachable)
	region := s.solver.postorder
	s.targets = s.targets[:0]
	for _, b := range region {
		s.targets = s.exitsOf(s.edges, b, s.targets)
	}
	s.reparent(y, x)
	s.updateDepths(y)
	s.solve(region[:len(region)-1])
	for _, w := range s.targets {
		s.insertReachable(x, w)
	}
}

func (s *sgl) insertReachable(x, y cfg.Block) {
	z := s.nca(s.idom, x, y)
	if s.depth[y] <= s.depth[z]+1 {
		return
	}
	affected := s.frontierBelow(y, s.depth[z]+1)
	for _, v := range affected {
		s.reparent(v, z)
	}
	for _, v := range affected {
		s.updateDepths(v)
	}
}

func (s *sgl) delete(x, y cfg.Block) {
	if !s.reachable(x) || s.isSupported(s.graph, s.idom, x, y) {
		s.deleteReachable(x, y)
		return
	}
	s.blocks, s.exits = s.subtree(s.edges, y, s.blocks[:0], s.exits[:0])
	for _, e := range s.exits {
		s.deleteReachable(e.From, e.To)
	}
	s.removeEdge(x, y)
	for _, b := range s.blocks {
		s.reparent(b, cfg.None)
		s.depth[b] = 0
	}
	for _, e := range s.exits {
		s.addEdge(e.From, e.To)
	}
}

func (s *sgl) deleteReachable(x, y cfg.Block) {
	s.removeEdge(x, y)
	if !s.reachable(x) || s.nca(s.idom, x, y) == y || s.edges.HasEdge(x, y) {
		return
	}
	parent := s.idom[y]
	floor := s.depth[parent]
	suspects := s.frontierBelow(y, floor)
	s.solver.order(s.edges, parent, func(b cfg.Block) bool { return s.depth[b] > floor })
	slices.SortFunc(suspects, func(a, b cfg.Block) int { return int(s.solver.number[a] - s.solver.number[b]) })
	s.solve(suspects)
}
