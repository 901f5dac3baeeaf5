package ssa

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/dom/structure"
	"github.com/idom-go/idom/internal/algo/arcs"
)

// A PhiEditor is [Code] whose phis can be given other inputs.
type PhiEditor[Value comparable] interface {
	Code[Value]

	// SetPhiInputs replaces the inputs of a phi of block b, as in [Phis].
	SetPhiInputs(b cfg.Block, phi Value, inputs []Value)
}

// An Editor is [Code] that can also take new blocks and phis.
//
// The functions that take one edit the graph, and each edge that stays keeps its index. An IR
// that has lists of successors of its own copies them from the graph afterwards.
type Editor[Value comparable] interface {
	PhiEditor[Value]

	// NewBlock gives the code an empty block for b, which the graph has gained.
	NewBlock(b cfg.Block)

	// NewPhiLike adds a phi with the type of another, and no inputs yet, at the start of b.
	NewPhiLike(b cfg.Block, like Value) Value

	// UndefinedLike returns a value of the type of a phi, for an input that is never looked at.
	// Out of SSA form, leave out the copies of such values.
	UndefinedLike(phi Value) Value
}

// RemoveArcs removes the edges that keep refuses, such as [Facts.CanTake], and then the blocks
// that the entry cannot reach. It takes their inputs from the phis that stay, and returns those blocks.
//
// The caller rewrites each branch that loses an edge. Those that stay keep their order but move up, so that
// keep no longer speaks of them: take the cases out of a switch first. A phi may be left with one input.
func RemoveArcs[Value comparable](tree *dom.Tree, code PhiEditor[Value], keep func(cfg.Arc) bool) (removed []cfg.Block) {
	g := tree.Graph()
	table := arcs.New(g)
	stays, reached := make([]bool, table.Len()), make([]bool, g.Len())
	reached[g.Entry()] = true
	for pending := []cfg.Block{g.Entry()}; len(pending) > 0; pending = pending[1:] {
		for i, succ := range g.Succs(pending[0]) {
			a := cfg.Arc{From: pending[0], Index: i}
			stays[table.Number(a)] = keep(a)
			if stays[table.Number(a)] && !reached[succ] {
				reached[succ], pending = true, append(pending, succ)
			}
		}
	}
	var doomed []cfg.Arc
	var mended []phiInputs[Value]
	for b := range g.Blocks() {
		if !reached[b] {
			removed = append(removed, b)
		}
		for i := range g.Succs(b) {
			if a := (cfg.Arc{From: b, Index: i}); !stays[table.Number(a)] {
				doomed = append(doomed, a)
			}
		}
		var kept []int
		for input := range g.Preds(b) {
			if stays[table.Number(table.Into(b, input))] {
				kept = append(kept, input)
			}
		}
		if reached[b] && len(kept) < len(g.Preds(b)) {
			for _, phi := range phisOf(g, code, b) {
				mended = append(mended, phi.only(kept))
			}
		}
	}
	g.Batch(func() {
		for _, a := range slices.Backward(doomed) {
			g.RemoveArc(a)
		}
		for _, b := range removed {
			g.RemoveBlock(b)
		}
	})
	for _, phi := range mended {
		code.SetPhiInputs(phi.block, phi.phi, phi.inputs)
	}
	return removed
}

// MakePreheader is [loop.Loop.MakePreheader] for a loop of the forest, and mends the phis of its header.
// Where their inputs from outside differ, they meet in a phi of the new block.
func MakePreheader[Value comparable](forest *loop.Forest, code Editor[Value], l *loop.Loop) cfg.Block {
	g := forest.Tree().Graph()
	known, header := cfg.Block(g.Len()), joinAt(g, code, l.Header())
	preheader := l.MakePreheader()
	if preheader < known {
		return preheader
	}
	code.NewBlock(preheader)
	header.mend(preheader, header.gather(preheader))
	return preheader
}

// MakeReducible is [structure.Repair], and mends the phis of the headers. Each gets a phi in its
// dispatcher, with an input for every gate. So a loop with n headers that have phis costs n² inputs.
//
// The caller then ends each dispatcher with a switch, whose edge i leads to header i. It switches on a
// new phi whose input k is the constant Gates[k].Header.
func MakeReducible[Value comparable](forest *loop.Forest, code Editor[Value]) []structure.Dispatcher {
	g := forest.Tree().Graph()
	headers := map[cfg.Block]*join[Value]{}
	for l := range forest.All() {
		if !l.Natural() {
			for _, header := range l.Headers() {
				headers[header] = joinAt(g, code, header)
			}
		}
	}
	dispatchers := structure.Repair(forest)
	for _, d := range dispatchers {
		code.NewBlock(d.Block)
		gatesOf := make([][]int, len(d.Headers))
		for k, gate := range d.Gates {
			code.NewBlock(gate.Block)
			gatesOf[gate.Header] = append(gatesOf[gate.Header], k)
		}
		for i, header := range d.Headers {
			headers[header].dispatch(d, gatesOf[i])
		}
	}
	return dispatchers
}

// phiInputs is a phi with a copy of its inputs.
type phiInputs[Value any] struct {
	block  cfg.Block
	phi    Value
	inputs []Value
}

func phisOf[Value comparable](g *cfg.Graph, code Code[Value], b cfg.Block) (phis []phiInputs[Value]) {
	for _, v := range code.AppendInstrs(nil, b) {
		if code.IsPhi(v) {
			phis = append(phis, phiInputs[Value]{b, v, code.AppendOperands(nil, v)})
			if err := matchEdges(g, b, len(phis[len(phis)-1].inputs)); err != nil {
				panic(err)
			}
		}
	}
	return phis
}

// only returns the phi with the inputs at some places.
func (p phiInputs[Value]) only(places []int) phiInputs[Value] {
	inputs := make([]Value, len(places))
	for i, place := range places {
		inputs[i] = p.inputs[place]
	}
	return phiInputs[Value]{p.block, p.phi, inputs}
}

// A join remembers the phis of a block while some of its edges are led through new blocks.
// An edge keeps its name through that, and so finds its old input.
type join[Value comparable] struct {
	graph  *cfg.Graph
	code   Editor[Value]
	block  cfg.Block
	phis   []phiInputs[Value]
	places map[cfg.Arc]int
}

func joinAt[Value comparable](g *cfg.Graph, code Editor[Value], b cfg.Block) *join[Value] {
	j := &join[Value]{g, code, b, phisOf(g, code, b), map[cfg.Arc]int{}}
	for place, a := range g.ArcsInto(b) {
		j.places[a] = place
	}
	return j
}

// gather returns, for each phi, the value that it gets by way of a new block.
func (j *join[Value]) gather(through cfg.Block) (values []Value) {
	var places []int
	for _, a := range j.graph.ArcsInto(through) {
		places = append(places, j.places[a])
	}
	for _, phi := range j.phis {
		inputs := phi.only(places).inputs
		if slices.ContainsFunc(inputs, func(v Value) bool { return v != inputs[0] }) {
			values = append(values, j.newPhi(through, phi.phi, inputs))
		} else {
			values = append(values, inputs[0])
		}
	}
	return values
}

func (j *join[Value]) newPhi(b cfg.Block, like Value, inputs []Value) Value {
	phi := j.code.NewPhiLike(b, like)
	j.code.SetPhiInputs(b, phi, inputs)
	return phi
}

// dispatch carries the inputs of a header's phis through its gates and the dispatcher.
func (j *join[Value]) dispatch(d structure.Dispatcher, gates []int) {
	gathered := make([][]Value, len(gates))
	for i, k := range gates {
		gathered[i] = j.gather(d.Gates[k].Block)
	}
	var values []Value
	for p, phi := range j.phis {
		inputs := slices.Repeat([]Value{j.code.UndefinedLike(phi.phi)}, len(d.Gates))
		for i, k := range gates {
			inputs[k] = gathered[i][p]
		}
		values = append(values, j.newPhi(d.Block, phi.phi, inputs))
	}
	j.mend(d.Block, values)
}

// mend gives each phi its value for the edge from a new block, and its old ones for the edges that stay.
func (j *join[Value]) mend(from cfg.Block, values []Value) {
	into := j.graph.ArcsInto(j.block)
	for p, phi := range j.phis {
		inputs := make([]Value, len(into))
		for i, a := range into {
			if a.From == from {
				inputs[i] = values[p]
			} else {
				inputs[i] = phi.inputs[j.places[a]]
			}
		}
		j.code.SetPhiInputs(j.block, phi.phi, inputs)
	}
}
