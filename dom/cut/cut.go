// Package cut finds the blocks and edges that hold strongly connected components
// together, and keeps them current while the graph is edited.
//
// A strong articulation point is a block, and a strong bridge an edge, without
// which there would be more strongly connected components. They are read from
// the dominator trees of each component and of its reverse (Italiano, Laura and
// Santaroni). The graph's entry plays no part.
package cut

import (
	"errors"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/misuse"
)

// Cuts holds the strong articulation points and bridges of a graph.
//
// An edit within a component costs four updates of dominator trees. One that
// splits a component also costs the size of what breaks off, and a new edge
// between two components a search of what its target reaches.
type Cuts struct {
	source *cfg.Graph
	stop   func() // nil once closed

	// graph is a copy of source that is only ever edited one edge at a time.
	graph *cfg.Graph
	// A tree cannot tell whether its own root is a point, so each component is
	// seen from two roots.
	first, second *view
	root          []cfg.Block // by block: the first root of its component
	secondRoot    []cfg.Block // by first root

	lost []cfg.Block // by the first view, in this edit
}

// New finds the cuts of g, and keeps them current until Close is called.
func New(g *cfg.Graph) *Cuts {
	c := &Cuts{source: g}
	c.stop = g.Follow(c.repeat)
	c.build()
	return c
}

// Close detaches c from its graph, after which it must not be used.
func (c *Cuts) Close() {
	if c.stop != nil {
		c.stop()
		c.stop = nil
	}
}

func (c *Cuts) mustHave(b cfg.Block) {
	if !c.source.Has(b) {
		panic(misuse.MissingBlock(b))
	}
	if c.stop == nil || c.source.Batching() {
		panic(errors.New("cut: the analysis is closed, or was asked inside a batch"))
	}
}

// Connected reports, in constant time, whether u and v can reach each other.
func (c *Cuts) Connected(u, v cfg.Block) bool {
	c.mustHave(u)
	c.mustHave(v)
	return c.root[u] == c.root[v]
}

// IsPoint reports, in constant time, whether b is a strong articulation point.
func (c *Cuts) IsPoint(b cfg.Block) bool {
	c.mustHave(b)
	return c.first.separates(b) || c.second.separates(b)
}

// IsBridge reports whether there is just one edge from u to v, and it is a
// strong bridge. It costs the degrees of the two.
func (c *Cuts) IsBridge(u, v cfg.Block) bool { return c.Connected(u, v) && c.first.isBridge(u, v) }

// Points returns the strong articulation points, in increasing order.
func (c *Cuts) Points() (points []cfg.Block) {
	for b := range c.source.Blocks() {
		if c.IsPoint(b) {
			points = append(points, b)
		}
	}
	return points
}

// Bridges returns the strong bridges, sorted by source and then by target.
func (c *Cuts) Bridges() []cfg.Edge {
	c.mustHave(c.source.Entry())
	return c.first.bridges()
}

// StronglyConnected reports whether every block can reach every other.
func (c *Cuts) StronglyConnected() bool {
	for b := range c.source.Blocks() {
		if !c.Connected(b, c.source.Entry()) {
			return false
		}
	}
	return true
}

// TwoEdgeConnected reports whether the graph is strongly connected, and would be without any one edge.
func (c *Cuts) TwoEdgeConnected() bool { return c.StronglyConnected() && len(c.Bridges()) == 0 }

// TwoVertexConnected reports whether the graph has at least three blocks, is
// strongly connected, and would be without any one of them.
func (c *Cuts) TwoVertexConnected() bool {
	blocks := 0
	for range c.source.Blocks() {
		blocks++
	}
	return c.StronglyConnected() && blocks >= 3 && len(c.Points()) == 0
}
