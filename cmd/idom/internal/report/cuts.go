package report

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/cut"
)

type cuts struct {
	points                     []cfg.Block
	bridges                    []cfg.Edge
	strong, twoEdge, twoVertex bool
	omitted                    int // unreachable blocks
	around                     cfg.Block
	subgraph                   []cfg.Block
}

// Cuts reports the strong articulation points and bridges that the entry can
// reach, or all of them. Unless around is None, it adds the largest
// 2-edge-connected subgraph that holds that block.
func Cuts(g *cfg.Graph, all bool, around cfg.Block) Report {
	c := cut.New(g)
	r := cuts{points: c.Points(), bridges: c.Bridges(), around: around}
	r.strong, r.twoEdge, r.twoVertex = c.StronglyConnected(), c.TwoEdgeConnected(), c.TwoVertexConnected()
	if !all {
		tree := dom.New(g)
		r.points = slices.DeleteFunc(r.points, func(b cfg.Block) bool { return !tree.Reachable(b) })
		r.bridges = slices.DeleteFunc(r.bridges, func(e cfg.Edge) bool { return !tree.Reachable(e.From) })
		_, unreachable := splitByReach(tree)
		r.omitted = len(unreachable)
	}
	if around != cfg.None {
		r.subgraph = cut.TwoEdgeConnectedSubgraph(g, around)
	}
	return r
}

func (r cuts) fields() object {
	fields := object{{"points", r.points}, {"bridges", r.bridges},
		{"strongly_connected", r.strong}, {"two_edge_connected", r.twoEdge}, {"two_vertex_connected", r.twoVertex}}
	if r.around != cfg.None {
		fields.add("subgraph", r.subgraph)
	}
	return fields
}

func (r cuts) text(p *page) {
	p.heading("cuts")
	answer := map[bool]string{true: "yes", false: "no"}
	p.line(1, "strongly connected: %s; 2-edge-connected: %s; 2-vertex-connected: %s", answer[r.strong], answer[r.twoEdge], answer[r.twoVertex])
	p.line(1, "%s", Count(len(r.points), "strong articulation point"))
	for _, b := range r.points {
		p.line(2, "%s", p.name(b))
	}
	p.line(1, "%s", Count(len(r.bridges), "strong bridge"))
	for _, e := range r.bridges {
		p.line(2, "%s -> %s", p.name(e.From), p.name(e.To))
	}
	if r.around != cfg.None {
		p.line(1, "the largest 2-edge-connected subgraph that holds %s has %s", p.name(r.around), Count(len(r.subgraph), "block"))
		p.line(2, "%s", p.names(r.subgraph, ", "))
	}
	if r.omitted > 0 {
		p.line(1, "(%s that the entry cannot reach left out; -all takes them in)", Count(r.omitted, "block"))
	}
}
