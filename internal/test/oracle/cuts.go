package oracle

import (
	"slices"

	"github.com/idom-go/idom/cfg"
)

// CountComponents counts the strongly connected components of g without one block, or with all for None.
func CountComponents(g *cfg.Graph, without cfg.Block) (count int) {
	for b := range g.Blocks() {
		if b != without && Component(g, b, func(v cfg.Block) bool { return v != without })[0] == b {
			count++
		}
	}
	return count
}

// Points returns the blocks without which there are more components.
func Points(g *cfg.Graph) (points []cfg.Block) {
	before := CountComponents(g, cfg.None)
	for b := range g.Blocks() {
		if CountComponents(g, b) > before {
			points = append(points, b)
		}
	}
	return points
}

// Bridges returns the edges without which there are more components, in order.
func Bridges(g *cfg.Graph) (bridges []cfg.Edge) {
	trial := cfg.New(g.Len(), g.Entry(), slices.Collect(g.Edges())...)
	before := CountComponents(trial, cfg.None)
	for u := range g.Blocks() {
		for _, v := range slices.Sorted(slices.Values(g.Succs(u))) {
			trial.RemoveEdge(u, v)
			if CountComponents(trial, cfg.None) > before {
				bridges = append(bridges, cfg.Edge{From: u, To: v})
			}
			trial.AddEdge(u, v)
		}
	}
	return bridges
}

// TwoEdgeConnectedSubgraph returns the largest set of blocks, with b among them,
// whose own edges make it strongly connected without a bridge.
func TwoEdgeConnectedSubgraph(g *cfg.Graph, b cfg.Block) (best []cfg.Block) {
	for set := range 1 << g.Len() {
		outside := func(v cfg.Block) bool { return set>>v&1 == 0 }
		blocks := slices.DeleteFunc(slices.Collect(g.Blocks()), outside)
		if outside(b) || len(blocks) <= len(best) {
			continue
		}
		edges := slices.DeleteFunc(slices.Collect(g.Edges()), func(e cfg.Edge) bool { return outside(e.From) || outside(e.To) })
		if sub := cfg.New(g.Len(), b, edges...); slices.Equal(Component(sub, b, anywhere), blocks) && Bridges(sub) == nil {
			best = blocks
		}
	}
	return best
}
