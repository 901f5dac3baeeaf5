package structure

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/loop"
)

// A Dispatcher makes an irreducible loop natural. It is the loop's new and only
// header, and switches to the old ones. Each edge into one of those goes to a gate
// instead, which notes where it was bound. The back edges of inner loops stay as they are.
//
//	\     /            gate a   gate b
//	 a ⇄ b      ⇒           \   /
//	                 ┌──→ dispatcher ←──┐
//	                 │      /   \       │
//	              gate b ← a     b → gate a
//
// The headers are siblings in the dominator tree, so no value but a phi's input
// ever passed from one to another, and every definition still dominates its uses.
type Dispatcher struct {
	Block   cfg.Block   // its successors are Headers, in order; cfg.None in a plan
	Headers []cfg.Block // as Loop.Headers gives them
	Gates   []Gate      // sorted by Header
}

// A Gate gathers edges that are bound for one header, and leads to the dispatcher.
// A header has one for the edges from outside the loop and one for those from
// inside, since a gate for both would be a second entry itself.
type Gate struct {
	Block   cfg.Block   // cfg.None in a plan
	Header  int         // an index into Headers
	Sources []cfg.Block // sorted; all their edges to the header go through the gate
}

// Plan returns a dispatcher for each irreducible loop, in the order of Forest.All,
// and changes nothing. It is for an IR that makes its own blocks and edges. The
// dispatchers concern different edges, so any of them may be built, in any order.
func Plan(forest *loop.Forest) (dispatchers []Dispatcher) {
	for l := range forest.All() {
		if !l.Natural() {
			headers := l.Headers()
			dispatchers = append(dispatchers, Dispatcher{cfg.None, headers, gatesOf(forest.Tree(), headers)})
		}
	}
	return dispatchers
}

func gatesOf(tree *dom.Tree, headers []cfg.Block) (gates []Gate) {
	// A block with an edge to a header is in the loop if and only if some header dominates it.
	inPreorder := slices.SortedFunc(slices.Values(headers), tree.Compare)
	isInside := func(b cfg.Block) bool {
		i, found := slices.BinarySearchFunc(inPreorder, b, tree.Compare)
		return found || i > 0 && tree.Dominates(inPreorder[i-1], b)
	}
	for i, header := range headers {
		var outside, inside []cfg.Block
		for _, pred := range slices.Compact(slices.Sorted(slices.Values(tree.Graph().Preds(header)))) {
			switch {
			case tree.Dominates(header, pred), !tree.Reachable(pred):
			case isInside(pred):
				inside = append(inside, pred)
			default:
				outside = append(outside, pred)
			}
		}
		for _, sources := range [][]cfg.Block{outside, inside} {
			if len(sources) > 0 {
				gates = append(gates, Gate{cfg.None, i, sources})
			}
		}
	}
	return gates
}

// Repair makes the forest's graph reducible, and returns the blocks that it added.
// Each edge keeps its place among its source's successors. The caller gives the
// new blocks their code: a gate sets a variable to its Header, and the dispatcher switches on that.
//
// In SSA form, each phi of a header also loses its inputs from the Sources of its gates. They meet in a phi at
// each gate, and those in one at the dispatcher, whose Preds are its Gates in order. That is
// the input for the header's new edge. MakeReducible in package ssa does all this.
func Repair(forest *loop.Forest) []Dispatcher {
	dispatchers := Plan(forest)
	apply(forest.Tree().Graph(), dispatchers)
	return dispatchers
}

func apply(g *cfg.Graph, dispatchers []Dispatcher) {
	g.Batch(func() {
		for i := range dispatchers {
			d := &dispatchers[i]
			d.Block = g.AddBlock()
			for _, header := range d.Headers {
				g.AddEdge(d.Block, header)
			}
			for k := range d.Gates {
				gate := &d.Gates[k]
				gate.Block = g.AddBlock()
				g.AddEdge(gate.Block, d.Block)
				header := d.Headers[gate.Header]
				for _, source := range gate.Sources {
					for g.HasEdge(source, header) {
						g.RedirectEdge(source, header, gate.Block)
					}
				}
			}
		}
	})
}
