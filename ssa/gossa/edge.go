package gossa

import (
	"fmt"
	"go/token"

	"golang.org/x/tools/go/ssa"

	"github.com/idom-go/idom/cfg"
)

// An Edge leads from one block to another, and has the outcome of the test that chooses it.
type Edge struct {
	From, To *ssa.BasicBlock
	// Cond is the value that is tested, and Outcome what it is along this edge. For "if !ok" go/ssa
	// tests ok. Cond is nil for a jump, and where an edit has added, redirected or doubled the edge.
	Cond    ssa.Value
	Outcome bool

	f *Func
}

// Edge returns the edge that an arc of CFG stands for.
func (f *Func) Edge(a cfg.Arc) Edge {
	to := f.graph.Target(a)
	e := Edge{From: f.Block(a.From), To: f.Block(to), f: f}
	if e.From == nil {
		return e
	}
	branch, isTest := terminator(e.From).(*ssa.If)
	if !isTest {
		return e
	}
	// Edits move indexes, so it is the target that tells the outcome.
	target, ways := f.beyondSplits(to, f.graph.Succs), 0
	for _, succ := range f.graph.Succs(a.From) {
		if f.beyondSplits(succ, f.graph.Succs) == target {
			ways++
		}
	}
	if ifTrue, ifFalse := target == e.From.Succs[0], target == e.From.Succs[1]; ways == 1 && ifTrue != ifFalse {
		e.Cond, e.Outcome = branch.Cond, ifTrue
	}
	return e
}

// EdgesOut returns the edges that leave b, in the order of [Graph.Succs].
func (f *Func) EdgesOut(b *ssa.BasicBlock) (edges []Edge) {
	for i := range f.graph.Succs(f.ID(b)) {
		edges = append(edges, f.Edge(cfg.Arc{From: f.ID(b), Index: i}))
	}
	return edges
}

// EdgesInto returns the edges into b, in the order of [Graph.Preds].
func (f *Func) EdgesInto(b *ssa.BasicBlock) (edges []Edge) {
	for _, a := range f.graph.ArcsInto(f.ID(b)) {
		edges = append(edges, f.Edge(a))
	}
	return edges
}

// ownerOf returns f, or a graph of its own for an Edge or a Path that the caller has written as a literal.
func ownerOf(f *Func, b *ssa.BasicBlock) *Func {
	if f == nil {
		return New(b.Parent(), nil)
	}
	return f
}

// beyondSplits returns b, or if it was put on an edge, the block at the end of that edge which next leads to.
func (f *Func) beyondSplits(b cfg.Block, next func(cfg.Block) []cfg.Block) *ssa.BasicBlock {
	for steps := f.graph.Len(); steps > 0 && f.Block(b) == nil && len(next(b)) == 1; steps-- {
		b = next(b)[0]
	}
	return f.Block(b)
}

func terminator(b *ssa.BasicBlock) ssa.Instruction { return b.Instrs[len(b.Instrs)-1] }

// Input returns the value that a phi of e.To takes along e, or nil if an edit has made the edge.
func (e Edge) Input(phi *ssa.Phi) ssa.Value { return ownerOf(e.f, phi.Block()).input(phi, e.From) }

func (f *Func) input(phi *ssa.Phi, from *ssa.BasicBlock) ssa.Value {
	if i, ok := f.layout().input[[2]*ssa.BasicBlock{from, phi.Block()}]; ok {
		return phi.Edges[i]
	}
	return nil
}

// Pos returns the position of the test, or one near the jump, on the terms of [Func.Pos].
func (e Edge) Pos() token.Pos {
	if e.From == nil {
		return token.NoPos
	}
	return ownerOf(e.f, e.From).Pos(terminator(e.From))
}

// String returns the test as the source has it, and its outcome: "err != nil: true". A range is true
// if it has another element. A test that has no source is in go/ssa's words, and a jump is "2 → 5".
func (e Edge) String() string {
	if e.Cond == nil {
		return fmt.Sprintf("%v → %v", e.From, e.To)
	}
	text := e.Cond.String()
	if t := ownerOf(e.f, e.From).source().tested[e.From.Index]; t != nil {
		text = t.text()
	}
	return fmt.Sprintf("%s: %t", text, e.Outcome)
}

// Guards returns the edges that every path to instr takes, of the blocks that have several. The
// nearest comes first. After "if x || y" there is none, nor for an instruction that cannot run.
func (f *Func) Guards(instr ssa.Instruction) (guards []Edge) {
	if _, runs := f.place(instr); !runs {
		return nil
	}
	for a := range f.dom().Guards(f.ID(instr.Block())) {
		if e := f.Edge(a); e.Cond != nil {
			guards = append(guards, e)
		}
	}
	return guards
}

// LoopExits returns the edges that leave a loop of f.
func (f *Func) LoopExits(l Loop[*ssa.BasicBlock]) (exits []Edge) {
	for _, b := range l.loop.Blocks() {
		for i, succ := range f.graph.Succs(b) {
			if !l.loop.Contains(succ) {
				exits = append(exits, f.Edge(cfg.Arc{From: b, Index: i}))
			}
		}
	}
	return exits
}
