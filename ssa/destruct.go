package ssa

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/internal/algo/arcs"
)

// NoVar stands where there is no variable.
const NoVar Var = -1

// A Copy gives a variable the value of another, or an outside value such as a constant.
type Copy[Value any] struct {
	To, From Var
	Value    Value // what To gets, if From is NoVar
}

// A Plan takes a function out of SSA form. Each instruction writes to its variable and reads those of its
// operands, the phis go, and each edge gets its copies. It does not follow edits.
type Plan[Value comparable] struct {
	numbering *numbering[Value]
	vars      []Var   // by instruction
	samples   []Value // by variable

	arcs      *arcs.Table
	copies    []Copy[Value]
	copyStart []int32 // by the number of an edge
}

// Destruct plans the way out of SSA form for the blocks that the entry reaches. It changes nothing.
//
// The values that phis connect share a variable wherever their live ranges do not overlap, so most
// inputs need no copy. Every other value has a variable of its own. The plan is right after any
// optimisation, also where a phi reads another of its block, or outlives its next value.
//
// It takes near-linear time, and makes a copy rather than a long search to spare one.
func Destruct[Value comparable](forest *loop.Forest, code Code[Value]) *Plan[Value] {
	g := forest.Tree().Graph()
	n := number(g, dominatorsFirst(forest.Tree()), code)
	c := coalesce(n, NewLiveness(forest))
	p := &Plan[Value]{numbering: n, vars: c.vars, arcs: arcs.New(g), copyStart: make([]int32, 1, g.NumEdges()+1)}
	s := sequencer[Value]{coalescer: c}
	for from := range g.Blocks() {
		for index, to := range g.Succs(from) {
			if n.blocks[from].isListed {
				p.copies = s.appendCopies(p.copies, to, p.arcs.Input(cfg.Arc{From: from, Index: index}))
			}
			p.copyStart = append(p.copyStart, int32(len(p.copies)))
		}
	}
	for _, v := range c.variables {
		p.samples = append(p.samples, n.values[v.first])
	}
	return p
}

// NumVars returns the number of variables. They are numbered from zero, and have nothing to do with those of [Build].
func (p *Plan[Value]) NumVars() int { return len(p.samples) }

// Var returns the variable that holds v. An instruction may have that of one of its operands, so it
// must read before it writes. The result is [NoVar] for an outside value, and for an
// instruction whose value nothing reads.
func (p *Plan[Value]) Var(v Value) Var {
	if i, known := p.numbering.ids[v]; known {
		return p.varOf(i)
	}
	return NoVar
}

func (p *Plan[Value]) varOf(i id) Var {
	if int(i) < len(p.vars) {
		return p.vars[i]
	}
	return NoVar
}

// Sample returns a value that tells the type of a variable. Phis connect it with each value that the variable holds.
func (p *Plan[Value]) Sample(v Var) Value { return p.samples[v] }

// Copies returns the copies to make when control takes the edge a, one after the other in this order.
// Where they form a cycle, as in a swap, a spare variable breaks it. The caller must not change the slice.
//
// They belong on the edge, after the branch has chosen: at the Edge step of package structure, or in a block
// from [cfg.Graph.SplitArc]. They may go at the end of the source if it has no other successor, or at the start
// of the target if it has no other predecessor. An edge keeps its name when it is split, and so its copies.
func (p *Plan[Value]) Copies(a cfg.Arc) []Copy[Value] {
	i := p.arcs.Number(a)
	return slices.Clip(p.copies[p.copyStart[i]:p.copyStart[i+1]])
}
