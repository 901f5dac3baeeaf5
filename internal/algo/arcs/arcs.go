// Package arcs pairs the two ends of every edge of a graph in linear time. Asking
// the graph for each would be quadratic in a wide switch or join.
package arcs

import (
	"fmt"

	"github.com/idom-go/idom/cfg"
)

// A Table numbers the edges of a graph as it was when the table was made.
type Table struct {
	firstOut, firstIn []int32 // by block, with one more at the end
	input             []int32 // by number: the edge's place among the predecessors of its target
	into              []arc   // by target, and then by that place
}

type arc struct {
	from  cfg.Block
	index int32
}

// New returns the table of g.
func New(g *cfg.Graph) *Table {
	n, m := g.Len(), g.NumEdges()
	t := &Table{make([]int32, n+1), make([]int32, n+1), make([]int32, m), make([]arc, m)}
	for b := range cfg.Block(n) {
		t.firstOut[b+1], t.firstIn[b+1] = t.firstOut[b], t.firstIn[b]
		if g.Has(b) {
			t.firstOut[b+1] += int32(len(g.Succs(b)))
			t.firstIn[b+1] += int32(len(g.Preds(b)))
		}
	}
	// First group the edges by target, and so by source and index within each group.
	grouped, next := make([]arc, m), append([]int32(nil), t.firstIn...)
	for from := range g.Blocks() {
		for i, to := range g.Succs(from) {
			grouped[next[to]] = arc{from, int32(i)}
			next[to]++
		}
	}
	// Then deal each source's run out to its places among the predecessors.
	for to := range g.Blocks() {
		for k := t.firstIn[to+1] - 1; k >= t.firstIn[to]; k-- {
			next[grouped[k].from] = k
		}
		for input, from := range g.Preds(to) {
			a := grouped[next[from]]
			next[from]++
			t.into[int(t.firstIn[to])+input] = a
			t.input[t.firstOut[from]+a.index] = int32(input)
		}
	}
	return t
}

// Len returns the number of edges.
func (t *Table) Len() int { return len(t.input) }

// Number returns a number below Len that no other edge has. It panics if there is no such edge.
func (t *Table) Number(a cfg.Arc) int {
	hadBlock := a.From >= 0 && int(a.From)+1 < len(t.firstOut)
	if !hadBlock || a.Index < 0 || a.Index >= int(t.firstOut[a.From+1]-t.firstOut[a.From]) {
		panic(fmt.Errorf("cfg: block %d had no edge %d when it was analysed", a.From, a.Index))
	}
	return int(t.firstOut[a.From]) + a.Index
}

// Input is [cfg.Graph.PredIndex].
func (t *Table) Input(a cfg.Arc) int { return int(t.input[t.Number(a)]) }

// Into returns the edge that has some place among the predecessors of b.
func (t *Table) Into(b cfg.Block, input int) cfg.Arc {
	a := t.into[int(t.firstIn[b])+input]
	return cfg.Arc{From: a.from, Index: int(a.index)}
}
