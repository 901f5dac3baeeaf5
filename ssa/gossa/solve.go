package gossa

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom/flow"
)

// A Problem says what the instructions and edges of a function do to facts, on the terms of
// package dom/flow. Its functions may be called many times for one place, must be monotone, and
// must not change a fact that they are given. So report from the [Solution], and not from them.
type Problem[Fact any] struct {
	_ struct{} // literals must name their fields, so that more can be added

	// Lattice is that of package dom/flow.
	Lattice flow.Lattice[Fact]
	// Start holds before the first instruction, or in a backward problem after each
	// exit, as [Func.PathToExit] has them.
	Start Fact
	// Instr returns the fact after an instruction from the one before it, or in a backward
	// problem the reverse. If it is nil, instructions change nothing. It sees the phis too.
	Instr func(instr ssa.Instruction, fact Fact) Fact
	// Edge returns what a fact becomes along an edge, by the outcome of its test or by [Edge.Input].
	// It returns false if the edge cannot be taken with that fact. If it is nil, edges change nothing.
	Edge func(e Edge, fact Fact) (Fact, bool)
}

// A Solution has the facts on both sides of each instruction. It does not follow edits.
type Solution[Fact any] struct {
	f      *Func
	bottom Fact
	facts  [][]Fact // by block: before each instruction that is reached, and after the last
}

// Forward finds what holds at each instruction of f, whatever path led there.
func Forward[Fact any](f *Func, p Problem[Fact]) *Solution[Fact] {
	through := p.forwardIn(f)
	solved := flow.Forward(f.loops(), p.byBlock(f, through))
	return p.solution(f, solved, func(b cfg.Block) []Fact { return through(b, solved.Before(b), nil) })
}

func (p Problem[Fact]) forwardIn(f *Func) func(cfg.Block, Fact, []Fact) []Fact {
	return func(b cfg.Block, fact Fact, facts []Fact) []Fact {
		facts = append(facts, fact)
		for _, instr := range f.running(b) {
			fact = p.apply(instr, fact)
			facts = append(facts, fact)
		}
		return facts
	}
}

// Witness explains a fact of a forward problem. It returns a path from the start of f along which the
// fact before an instruction is one that holds accepts, or nil, on the terms of [flow.Witness].
func Witness[Fact any](f *Func, p Problem[Fact], at ssa.Instruction, holds func(Fact) bool) *Path {
	index, runs := f.place(at)
	if !runs {
		return nil
	}
	through, goal := p.forwardIn(f), f.ID(at.Block())
	arcs, found := flow.Witness(f.graph, p.byBlock(f, through), func(b cfg.Block, before Fact) bool {
		return b == goal && holds(through(b, before, nil)[index])
	})
	if !found {
		return nil
	}
	return f.pathOf(nil, arcs, at)
}

// Backward finds what holds at each instruction of f, whatever path leads on from there.
// Code that leads to no exit starts from Bottom.
func Backward[Fact any](f *Func, p Problem[Fact]) *Solution[Fact] {
	through := func(b cfg.Block, fact Fact, facts []Fact) []Fact {
		instrs := f.running(b)
		if len(f.graph.Succs(b)) == 0 && (len(instrs) == 0 || !f.isExit(instrs[len(instrs)-1])) {
			fact = p.Lattice.Bottom
		}
		facts = append(facts, fact)
		for _, instr := range slices.Backward(instrs) {
			fact = p.apply(instr, fact)
			facts = append(facts, fact)
		}
		return facts
	}
	solved := flow.Backward(f.loops(), p.byBlock(f, through))
	return p.solution(f, solved, func(b cfg.Block) []Fact {
		facts := through(b, solved.After(b), nil)
		slices.Reverse(facts)
		return facts
	})
}

func (p Problem[Fact]) apply(instr ssa.Instruction, fact Fact) Fact {
	if p.Instr == nil {
		return fact
	}
	return p.Instr(instr, fact)
}

// byBlock restates p for whole blocks. through appends the facts within one, in the order of the flow.
func (p Problem[Fact]) byBlock(f *Func, through func(cfg.Block, Fact, []Fact) []Fact) flow.Problem[Fact] {
	var facts []Fact
	whole := flow.Problem[Fact]{Lattice: p.Lattice, Start: p.Start}
	whole.Block = func(b cfg.Block, fact Fact) Fact {
		facts = through(b, fact, facts[:0])
		return facts[len(facts)-1]
	}
	if p.Edge != nil {
		whole.Arc = func(a cfg.Arc, fact Fact) (Fact, bool) { return p.Edge(f.Edge(a), fact) }
	}
	return whole
}

func (p Problem[Fact]) solution(f *Func, solved *flow.Solution[Fact], in func(cfg.Block) []Fact) *Solution[Fact] {
	s := &Solution[Fact]{f: f, bottom: p.Lattice.Bottom, facts: make([][]Fact, f.graph.Len())}
	for b := range f.graph.Blocks() {
		if solved.Reached(b) {
			s.facts[b] = in(b)
		}
	}
	return s
}

// Reached reports whether instr has been solved. It has not, and its facts are Bottom, if it cannot
// run, or in a forward problem only by edges that [Problem.Edge] refuses.
func (s *Solution[Fact]) Reached(instr ssa.Instruction) bool {
	_, runs := s.f.place(instr)
	return runs && s.facts[instr.Block().Index] != nil
}

// Before returns the fact just before instr, in either direction of flow.
func (s *Solution[Fact]) Before(instr ssa.Instruction) Fact { return s.at(instr, 0) }

// After returns the fact just after instr.
func (s *Solution[Fact]) After(instr ssa.Instruction) Fact { return s.at(instr, 1) }

func (s *Solution[Fact]) at(instr ssa.Instruction, offset int) Fact {
	if !s.Reached(instr) {
		return s.bottom
	}
	index, _ := s.f.place(instr)
	return s.facts[instr.Block().Index][index+offset]
}
