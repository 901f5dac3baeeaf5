package dom

import (
	"math"

	"github.com/idom-go/idom/cfg"
)

const (
	// Searches shorter than this have nothing to gain from better hints.
	longSearch = 64
	// Hints that were renewed once are worth renewing again only much later.
	hintPatience = 16
	// A block with more predecessors than this is not worth a look at them all.
	maxMended = 64
)

func (s *search) noteLength(steps int) {
	if steps > longSearch {
		s.wandering += steps
	}
}

func (s *search) forgetHints() { s.hints, s.distance, s.wandering = s.hints[:0], s.distance[:0], 0 }

// renewHints points every hint at a breadth-first parent. It runs only when
// long searches have cost as much as it does, so most trees never pay for it.
func (t *Tree) renewHints() {
	s, entry := &t.search, t.graph.Entry()
	s.wandering = -hintPatience * (t.graph.Len() + t.graph.NumEdges())
	s.distance = s.distance[:0]
	for range t.graph.Len() {
		s.distance = append(s.distance, math.MaxInt32)
	}
	s.distance[entry], s.path = 0, append(s.path[:0], entry)
	for i := 0; i < len(s.path); i++ {
		for _, w := range t.graph.Succs(s.path[i]) {
			if s.distance[w] == math.MaxInt32 {
				s.distance[w], s.path = s.distance[s.path[i]]+1, append(s.path, w)
			}
		}
	}
	for _, b := range s.path {
		t.aimHint(b)
	}
}

// mendHint sees to a block that has lost a predecessor, once there are distances.
func (t *Tree) mendHint(b cfg.Block) {
	if int(b) < len(t.search.distance) && len(t.graph.Preds(b)) <= maxMended {
		t.aimHint(b)
	}
}

// aimHint points b's hint at the reachable predecessor that was nearest the entry.
func (t *Tree) aimHint(b cfg.Block) {
	s, nearest := &t.search, int32(math.MaxInt32)
	for i, p := range t.graph.Preds(b) {
		if int(p) < len(s.distance) && s.distance[p] < nearest && t.tour.reachable(p) {
			nearest, s.hints[b] = s.distance[p], int32(i)
		}
	}
}
