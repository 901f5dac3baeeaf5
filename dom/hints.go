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
	maxRefreshedPreds = 64
)

// noteLength counts a search, if it was long, toward the next renewal of the hints.
func (s *search) noteLength(steps int) {
	if steps > longSearch {
		s.longSteps += steps
	}
}

func (s *search) forgetHints() { s.hints, s.distance, s.longSteps = s.hints[:0], s.distance[:0], 0 }

// renewHints points every hint at a breadth-first parent. It runs only when
// long searches have cost as much as it does, so most trees never pay for it.
func (t *Tree) renewHints() {
	s, entry := &t.search, t.graph.Entry()
	s.longSteps = -hintPatience * (t.graph.Len() + t.graph.NumEdges())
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
		t.hintNearestPred(b)
	}
}

// refreshHint chooses a new hint for a block that has lost a predecessor. It does
// nothing until renewHints has measured distances.
func (t *Tree) refreshHint(b cfg.Block) {
	if int(b) < len(t.search.distance) && len(t.graph.Preds(b)) <= maxRefreshedPreds {
		t.hintNearestPred(b)
	}
}

// hintNearestPred points b's hint at the reachable predecessor that was nearest the entry.
func (t *Tree) hintNearestPred(b cfg.Block) {
	s, nearest := &t.search, int32(math.MaxInt32)
	for i, p := range t.graph.Preds(b) {
		if int(p) < len(s.distance) && s.distance[p] < nearest && t.tour.reachable(p) {
			nearest, s.hints[b] = s.distance[p], int32(i)
		}
	}
}
