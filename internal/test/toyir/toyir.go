// Package toyir is a small IR for the tests and benchmarks of package ssa. A function can
// run in three forms: with variables, in SSA form, and by the plan for the way out.
package toyir

import (
	"math/rand/v2"
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/ssa"
)

// An Op is a kind of instruction.
type Op uint8

// The instructions compute with bytes.
const (
	Const Op = iota
	Input    // the next of a fixed sequence of numbers
	Move
	Sub
	Print
	Branch // takes the edge whose index is its operand, modulo their number
	Phi
)

// An Instr is an instruction, and in SSA form also its value.
type Instr struct {
	Op     Op
	Number byte // of a Const
	Args   []*Instr

	dest  ssa.Var
	reads []ssa.Var
}

// A Func is code on a graph.
type Func struct {
	Graph *cfg.Graph
	Code  [][]*Instr // by block
	Vars  int
}

// zero is the undefined value, which is in no block.
var zero = &Instr{Op: Const}

// Random fills the blocks of g with code. Each block takes its variables from a window of some
// width. If there are more, the window moves along the function, and live ranges stay short.
func Random(rng *rand.Rand, g *cfg.Graph, vars, window int) *Func {
	f := &Func{Graph: g, Code: make([][]*Instr, g.Len()), Vars: vars}
	for b := range g.Blocks() {
		variable := func() ssa.Var { return ssa.Var(int(b)*(vars-window)/g.Len() + rng.IntN(window)) }
		add := func(op Op, operands int) {
			in := &Instr{Op: op, Number: byte(rng.IntN(3)), dest: ssa.NoVar}
			if op < Print {
				in.dest = variable()
			}
			for range operands {
				in.reads = append(in.reads, variable())
			}
			f.Code[b] = append(f.Code[b], in)
		}
		for range rng.IntN(6) {
			op := []Op{Const, Input, Move, Move, Move, Sub, Print}[rng.IntN(7)]
			add(op, []int{Move: 1, Sub: 2, Print: 1}[op])
		}
		if len(g.Succs(b)) > 1 {
			add(Branch, 1)
		}
	}
	return f
}

// FoldMoves makes the users of each Move read its source. That makes live ranges overlap.
func (f *Func) FoldMoves() {
	for b := range f.Graph.Blocks() {
		for _, in := range f.Code[b] {
			for i := range in.Args {
				for in.Args[i].Op == Move {
					in.Args[i] = in.Args[i].Args[0]
				}
			}
		}
	}
	for b := range f.Graph.Blocks() {
		f.Code[b] = slices.DeleteFunc(f.Code[b], func(in *Instr) bool { return in.Op == Move })
	}
}

// AppendAccesses is for [ssa.IR].
func (f *Func) AppendAccesses(dst []ssa.Access, b cfg.Block) []ssa.Access {
	for _, in := range f.Code[b] {
		for _, v := range in.reads {
			dst = append(dst, ssa.Access{Var: v})
		}
		if in.dest != ssa.NoVar {
			dst = append(dst, ssa.Access{Var: in.dest, Write: true})
		}
	}
	return dst
}

// Rename is for [ssa.IR].
func (f *Func) Rename(b cfg.Block, scope *ssa.Scope[*Instr]) {
	for _, in := range f.Code[b] {
		for _, v := range in.reads {
			in.Args = append(in.Args, scope.Get(v))
		}
		if in.dest != ssa.NoVar {
			scope.Set(in.dest, in)
		}
	}
}

// NewPhi is for [ssa.IR].
func (f *Func) NewPhi(b cfg.Block, v ssa.Var) *Instr {
	f.Code[b] = slices.Insert(f.Code[b], 0, &Instr{Op: Phi, dest: v})
	return f.Code[b][0]
}

// SetPhiInputs is for [ssa.IR] and [ssa.Editor].
func (f *Func) SetPhiInputs(_ cfg.Block, phi *Instr, inputs []*Instr) {
	phi.Args = slices.Clone(inputs)
}

// Undefined is for [ssa.IR].
func (f *Func) Undefined(ssa.Var) *Instr { return zero }

// AppendInstrs is for [ssa.Code].
func (f *Func) AppendInstrs(dst []*Instr, b cfg.Block) []*Instr { return append(dst, f.Code[b]...) }

// AppendOperands is for [ssa.Code].
func (f *Func) AppendOperands(dst []*Instr, in *Instr) []*Instr { return append(dst, in.Args...) }

// IsPhi is for [ssa.Code].
func (f *Func) IsPhi(in *Instr) bool { return in.Op == Phi }

// NewBlock is for [ssa.Editor].
func (f *Func) NewBlock(b cfg.Block) {
	f.Code = append(f.Code, make([][]*Instr, max(0, int(b)+1-len(f.Code)))...)
}

// NewPhiLike is for [ssa.Editor].
func (f *Func) NewPhiLike(b cfg.Block, like *Instr) *Instr { return f.NewPhi(b, like.dest) }

// UndefinedLike is for [ssa.Editor]. Its value is not zero, so that a run would show its use.
func (f *Func) UndefinedLike(*Instr) *Instr { return &Instr{Op: Const, Number: 99} }
