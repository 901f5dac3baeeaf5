package cut

import (
	"slices"

	"github.com/idom-go/idom/cfg"
)

// TwoEdgeConnectedSubgraph returns, in increasing order, the blocks of the largest
// 2-edge-connected subgraph of g that holds b. That may be b alone.
//
// It deletes bridges from a copy of g, with live dominator trees from b, until
// none is left. Each round takes linear time, and there may be one for each block.
func TwoEdgeConnectedSubgraph(g *cfg.Graph, b cfg.Block) []cfg.Block {
	g.Succs(b) // refuses a missing block
	w := newView(g.Len(), []cfg.Block{b}, slices.Collect(g.Edges()))
	inside := func(b cfg.Block) bool { return w.forward.Reachable(vertex(b)) && w.backward.Reachable(vertex(b)) }
	for bridges := w.bridges(); len(bridges) > 0; bridges = w.bridges() {
		for _, e := range bridges {
			w.editEdge(remove, e.From, e.To)
		}
	}
	return slices.DeleteFunc(slices.Collect(g.Blocks()), func(b cfg.Block) bool { return !inside(b) })
}
