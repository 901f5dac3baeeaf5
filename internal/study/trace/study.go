package trace

import (
	"math/rand/v2"
	"slices"

	"github.com/idom-go/idom/cfg"
)

// Study makes a trace by the protocol of Georgiadis et al. The graph starts
// without the last insertPercent of its distinct edges. Their insertions, in
// order, are mixed at random with deletePercent deletions of random edges.
func Study(vertices int, entry cfg.Block, edges []cfg.Edge, insertPercent, deletePercent int, seed uint64) *Trace {
	seen := map[cfg.Edge]bool{}
	edges = slices.DeleteFunc(slices.Clone(edges), func(e cfg.Edge) bool {
		repeated := seen[e]
		seen[e] = true
		return repeated
	})
	initial, deletes := len(edges)-len(edges)*insertPercent/100, len(edges)*deletePercent/100
	t := &Trace{Vertices: vertices, Entry: entry, Edges: edges[:initial]}
	live, waiting := slices.Clone(t.Edges), edges[initial:]
	rng := rand.New(rand.NewPCG(seed, 0))
	for len(waiting)+deletes > 0 {
		// Choosing in proportion to what is left makes every interleaving equally
		// likely, as long as there is an edge to delete.
		if len(live) == 0 || rng.IntN(len(waiting)+deletes) < len(waiting) {
			t.Steps = append(t.Steps, Step{Insert, waiting[0].From, waiting[0].To})
			live = append(live, waiting[0])
			waiting = waiting[1:]
			continue
		}
		i := rng.IntN(len(live))
		t.Steps = append(t.Steps, Step{Delete, live[i].From, live[i].To})
		live[i] = live[len(live)-1]
		live = live[:len(live)-1]
		deletes--
	}
	return t
}
