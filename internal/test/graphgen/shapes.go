package graphgen

import "github.com/idom-go/idom/cfg"

// ShapeNames lists the awkward families that Shape knows.
var ShapeNames = []string{"twoway", "fan", "ladder", "switch", "nest"}

// Shape returns a graph of n blocks, n ≥ 8, that is hard on some dominator
// algorithm, and the edges whose flips make it so. The first two are the
// pathological families of Georgiadis et al.
func Shape(name string, n int) (g *cfg.Graph, flips []cfg.Edge) {
	g = cfg.New(n, 0)
	last, half := cfg.Block(n-1), cfg.Block(n/2)
	each := func(low, high cfg.Block, do func(v cfg.Block)) {
		for v := low; v < high; v++ {
			do(v)
		}
	}
	rise := func(v cfg.Block) { g.AddEdge(v, v+1) }
	fall := func(v cfg.Block) { g.AddEdge(v+1, v) }
	flip := func(u, v cfg.Block) { flips = append(flips, cfg.Edge{From: u, To: v}) }
	switch name {
	case "twoway": // one edge changes every idom
		each(0, last, rise)
		each(2, last, fall)
		flip(0, last)
	case "fan": // the same without cycles
		each(0, half-1, rise)
		each(half, last+1, func(v cfg.Block) { g.AddEdge(half-1, v) })
		each(half, last, fall)
		flip(0, last)
	case "ladder": // every block may leave for one exit
		each(0, last, rise)
		each(0, last-1, func(v cfg.Block) { g.AddEdge(v, last); flip(v, last) })
	case "switch": // an interpreter loop
		g.AddEdge(0, 1)
		g.AddEdge(last, 1)
		each(2, last, func(v cfg.Block) { g.AddEdge(1, v); g.AddEdge(v, last); flip(1, v) })
	case "nest": // loops within loops; a new edge enters many at once
		each(0, last, rise)
		each(1, half-1, func(v cfg.Block) { g.AddEdge(last-v, v) })
		each(2, half, func(v cfg.Block) { flip(0, v) })
	default:
		panic("graphgen: no shape " + name)
	}
	return g, flips
}

// Toggle removes e from g if it is there, and adds it if not.
func Toggle(g *cfg.Graph, e cfg.Edge) {
	if g.HasEdge(e.From, e.To) {
		g.RemoveEdge(e.From, e.To)
	} else {
		g.AddEdge(e.From, e.To)
	}
}
