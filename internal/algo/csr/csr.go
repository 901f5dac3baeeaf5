// Package csr groups edges by their source, in two reusable arrays.
package csr

import (
	"slices"

	"github.com/idom-go/idom/cfg"
)

// Lists holds a list of targets for each source.
type Lists struct {
	ends    []int32
	targets []cfg.Block
}

// Build replaces the lists by those of edges, whose sources are below n.
func (l *Lists) Build(n int, edges []cfg.Edge) {
	l.ends = slices.Grow(l.ends[:0], n+2)[:n+2]
	l.targets = slices.Grow(l.targets[:0], len(edges))[:len(edges)]
	clear(l.ends)
	for _, e := range edges {
		l.ends[e.From+2]++
	}
	for i := 1; i < len(l.ends); i++ {
		l.ends[i] += l.ends[i-1]
	}
	for _, e := range edges {
		end := &l.ends[e.From+1]
		l.targets[*end] = e.To
		*end++
	}
}

// Of returns the targets of one source, in the order of the edges.
func (l *Lists) Of(source cfg.Block) []cfg.Block { return l.targets[l.ends[source]:l.ends[source+1]] }
