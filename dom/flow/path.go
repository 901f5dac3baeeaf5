package flow

import (
	"slices"
	"sync"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/marks"
)

// Avoid says where a path may not go. The zero Avoid allows everything.
type Avoid struct {
	_ struct{} // literals must name their fields, so that more can be added

	// Block reports whether the path may not enter b. The block where it starts is not entered.
	Block func(b cfg.Block) bool
	// Arc reports whether the path may not take a.
	Arc func(a cfg.Arc) bool
}

// Path returns the edges of a shortest path from one block to another, and whether there is one.
// The path from a block to itself has no edges. Of several as short, the one whose edges have the
// lowest indexes is returned. The cost is that of the blocks which are no farther away.
func Path(g *cfg.Graph, from, to cfg.Block, avoid Avoid) (path []cfg.Arc, found bool) {
	_ = g.Succs(to) // which panics if there is no such block
	return PathToAny(g, from, func(b cfg.Block) bool { return b == to }, avoid)
}

// PathToExit is [Path] to the nearest block that has no successors.
func PathToExit(g *cfg.Graph, from cfg.Block, avoid Avoid) (path []cfg.Arc, found bool) {
	return PathToAny(g, from, func(b cfg.Block) bool { return len(g.Succs(b)) == 0 }, avoid)
}

// PathToAny is [Path] to the nearest block that isGoal accepts.
func PathToAny(g *cfg.Graph, from cfg.Block, isGoal func(cfg.Block) bool, avoid Avoid) (path []cfg.Arc, found bool) {
	_ = g.Succs(from)
	s := spareSearches.Get().(*search)
	defer spareSearches.Put(s)
	s.seen.Clear(g.Len())
	s.seen.Add(from)
	s.visits = append(s.visits[:0], visit{block: from})
	for next := 0; next < len(s.visits); next++ {
		b := s.visits[next].block
		if isGoal(b) {
			return s.pathTo(next), true
		}
		for i, succ := range g.Succs(b) {
			if avoid.Arc != nil && avoid.Arc(cfg.Arc{From: b, Index: i}) || !s.seen.Add(succ) {
				continue
			}
			if avoid.Block == nil || !avoid.Block(succ) {
				s.visits = append(s.visits, visit{succ, int32(next), int32(i)})
			}
		}
	}
	return nil, false
}

// A search is the working space of a breadth-first search. It is reused, so that a short path
// in a large graph is cheap.
type search struct {
	seen   marks.Set[cfg.Block]
	visits []visit
}

// A visit is a block, and the edge by which it was first reached from an earlier visit.
type visit struct {
	block         cfg.Block
	parent, index int32
}

var spareSearches = sync.Pool{New: func() any { return new(search) }}

func (s *search) pathTo(last int) (path []cfg.Arc) {
	for i := int32(last); i != 0; i = s.visits[i].parent {
		v := s.visits[i]
		path = append(path, cfg.Arc{From: s.visits[v.parent].block, Index: int(v.index)})
	}
	slices.Reverse(path)
	return path
}
