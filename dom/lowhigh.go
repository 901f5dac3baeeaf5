package dom

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/semidom"
)

// lowHighOrder finds an order in which each block of a derived graph stands
// between two of its predecessors, as Georgiadis and Tarjan do: from two spanning
// trees whose paths to any block share only their ends. There is none if a block
// other than the entry dominates another.
func lowHighOrder(derived *cfg.Graph) (position func(cfg.Block) uint64, err error) {
	var s semidom.Search
	s.Explore(derived, derived.Len(), derived.Entry(), nil)
	s.LengauerTarjan()
	for _, v := range s.Vertices {
		if v.Idom != 0 {
			return nil, violation(v.Block, SiblingProperty, "its sibling %d dominates it", s.Vertices[v.Idom].Block)
		}
	}
	order := betweenParents(divergentTrees(derived, s.Vertices))
	return func(b cfg.Block) uint64 { return order[s.Number(b)].label }, nil
}

// A fork is a vertex's parents in the two spanning trees. Each tree has its own
// copy of the root: vertex 0, and one more after the last vertex.
type fork [2]token

// divergentTrees gives one tree each vertex's depth-first parent and the other
// its predecessor on a semidominator path. Which gets which alternates along the
// chain of relative dominators.
func divergentTrees(derived *cfg.Graph, vertices []semidom.Vertex) []fork {
	forks, swapped := make([]fork, len(vertices)), make([]bool, len(vertices))
	roots := fork{0, token(len(vertices))}
	for w := 1; w < len(vertices); w++ {
		v := &vertices[w]
		forks[w] = fork{token(v.Via), token(v.Parent)}
		swapped[w] = vertices[v.Relative].Semi != v.Semi && !swapped[v.Relative]
		if swapped[w] {
			forks[w] = fork{token(v.Parent), token(v.Via)}
		}
		if derived.HasEdge(derived.Entry(), v.Block) {
			forks[w] = roots
		}
	}
	return forks
}

// betweenParents orders the vertices so that each stands between its two parents.
//
// Some vertex has at most one child in the two trees together. Take it out, and
// let that child have its parent. Order the rest. Then put it back right beside
// that parent, on the side of its other one.
func betweenParents(forks []fork) tour {
	n := len(forks)
	children, sum := make([][2]int32, n+1), make([][2]token, n+1) // the sum of one child is that child
	for v := 1; v < n; v++ {
		for tree, parent := range forks[v] {
			children[parent][tree]++
			sum[parent][tree] += token(v)
		}
	}
	var removed []token
	offer := func(v token, when int32) {
		if v != 0 && int(v) != n && children[v][0]+children[v][1] == when {
			removed = append(removed, v)
		}
	}
	for v := range token(n) {
		offer(v, 0)
		offer(v, 1)
	}
	for i := 0; i < len(removed); i++ {
		v := removed[i]
		for tree, parent := range forks[v] {
			sum[parent][tree] += sum[v][tree] - v
			if children[v][tree] == 1 {
				forks[sum[v][tree]][tree] = parent
			} else {
				children[parent][tree]--
				offer(parent, 1)
			}
		}
	}

	order := make(tour, n+1)
	order[0], order[n] = link{0, noToken, token(n)}, link{lastLabel, 0, noToken}
	for i := len(removed) - 1; i >= 0; i-- {
		v := removed[i]
		near, far := forks[v][0], forks[v][1]
		if children[v][1] == 1 {
			near, far = far, near
		}
		if order[near].label < order[far].label {
			near = order[near].next
		}
		order.insert(v, near)
	}
	return order
}
