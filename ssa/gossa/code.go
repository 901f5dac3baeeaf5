package gossa

import (
	"golang.org/x/tools/go/ssa"

	"github.com/idom-go/idom/cfg"
	anyssa "github.com/idom-go/idom/ssa"
)

// Code shows f to Propagate, FindLiveSets and Destruct of idom's package ssa, together with DomTree
// or LoopForest. [Func.Edge] says which outcome an arc stands for.
//
// The entry begins with the parameters and the free variables. Constants, globals and functions are
// outside values. DebugRefs are left out, as is whatever follows a call that never returns.
//
// A phi's operands are in the order of CFG's Preds, which need not be that of its Edges. Edges may be
// removed or split. Along one that was added the operand is nil, and values must still dominate their uses.
func (f *Func) Code() anyssa.Code[ssa.Node] { return code{f} }

type code struct{ *Func }

func (c code) AppendInstrs(dst []ssa.Node, b cfg.Block) []ssa.Node {
	if b == c.graph.Entry() {
		for _, param := range c.fn.Params {
			dst = append(dst, param)
		}
		for _, free := range c.fn.FreeVars {
			dst = append(dst, free)
		}
	}
	for _, instr := range c.running(b) {
		if _, isDebug := instr.(*ssa.DebugRef); !isDebug {
			dst = append(dst, instr.(ssa.Node))
		}
	}
	return dst
}

func (c code) AppendOperands(dst []ssa.Node, instr ssa.Node) []ssa.Node {
	if phi, ok := instr.(*ssa.Phi); ok {
		for _, pred := range c.graph.Preds(c.ID(phi.Block())) {
			input, _ := c.inputFrom(phi, pred).(ssa.Node)
			dst = append(dst, input)
		}
		return dst
	}
	var few [8]*ssa.Value
	for _, operand := range instr.Operands(few[:0]) {
		if *operand != nil {
			dst = append(dst, (*operand).(ssa.Node))
		}
	}
	return dst
}

func (code) IsPhi(instr ssa.Node) bool {
	_, ok := instr.(*ssa.Phi)
	return ok
}

func (f *Func) inputFrom(phi *ssa.Phi, pred cfg.Block) ssa.Value {
	return f.input(phi, f.beyondSplits(pred, f.graph.Preds))
}

// IsLive reports whether v is still needed just before an instruction: whether some path leads from
// there to a use, without passing the definition. A phi reads each input at the end of that predecessor,
// and the phis of a block are written at once. Only instructions, parameters and free variables can be live.
//
// It is about the value alone. An Alloc is an address, which is live if it is still to be stored to.
func (f *Func) IsLive(v ssa.Value, at ssa.Instruction) bool {
	point, runs := f.point(at)
	if _, isPhi := at.(*ssa.Phi); isPhi {
		point.Index = 0
	}
	def := anyssa.Point{Block: f.graph.Entry()}
	switch v := v.(type) {
	case ssa.Instruction:
		def, _ = f.point(v)
	case *ssa.Parameter, *ssa.FreeVar:
	default:
		return false
	}
	liveness, _ := f.liveness.Get().(*anyssa.Liveness)
	if liveness == nil {
		liveness = anyssa.NewLiveness(f.loops())
	}
	defer f.liveness.Put(liveness)
	return runs && f.graph.Has(def.Block) && liveness.IsLive(def, f.usesOf(v), point)
}

// point returns the place of an instruction, and whether it can run there. Index 0 is that of the parameters.
func (f *Func) point(instr ssa.Instruction) (p anyssa.Point, runs bool) {
	index, runs := f.place(instr)
	p = anyssa.Point{Block: cfg.Block(instr.Block().Index), Index: index + 1}
	return p, runs && f.graph.Has(p.Block)
}

func (f *Func) usesOf(v ssa.Value) (uses []anyssa.Point) {
	seen := map[*ssa.Phi]bool{} // a phi refers to v once for each input
	for _, user := range *v.Referrers() {
		point, runs := f.point(user)
		if _, isDebug := user.(*ssa.DebugRef); isDebug || !runs {
			continue
		}
		phi, isPhi := user.(*ssa.Phi)
		if !isPhi {
			uses = append(uses, point)
		} else if !seen[phi] {
			seen[phi] = true
			for _, pred := range f.graph.Preds(point.Block) {
				if f.inputFrom(phi, pred) == v {
					uses = append(uses, anyssa.Point{Block: pred, Index: anyssa.End})
				}
			}
		}
	}
	return uses
}
