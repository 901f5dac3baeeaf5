// Package csr groups edges by their source, in two reusable arrays.
package csr

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/slice"
)

// Lists holds a list of targets for each source.
type Lists struct {
	ends    []int32
	targets []cfg.Block
}

// Build replaces the lists by those of edges, whose sources are below n.
func (l *Lists) Build(n int, edges []cfg.Edge) {
	l.ends = slice.Zeroed(l.ends, n+2)
	l.targets = slice.Resize(l.targets, len(edges))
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
