package oracle

import "github.com/idom-go/idom/cfg"

// Arcs returns every edge of g, by source and index.
func Arcs(g *cfg.Graph) (arcs []cfg.Arc) {
	for b := range g.Blocks() {
		for i := range g.Succs(b) {
			arcs = append(arcs, cfg.Arc{From: b, Index: i})
		}
	}
	return arcs
}

// Distances returns the fewest allowed edges that lead from one block to each that they lead to at all.
func Distances(g *cfg.Graph, from cfg.Block, allowed func(cfg.Arc) bool) map[cfg.Block]int {
	distances, arcs := map[cfg.Block]int{from: 0}, Arcs(g)
	for changed := true; changed; {
		changed = false
		for _, a := range arcs {
			to := g.Succs(a.From)[a.Index]
			here, isReached := distances[a.From]
			if there, known := distances[to]; isReached && allowed(a) && (!known || here+1 < there) {
				distances[to], changed = here+1, true
			}
		}
	}
	return distances
}
