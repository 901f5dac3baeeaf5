package main

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom/flow"
	"github.com/idom-go/idom/ssa"
)

// A fact says that a value is always n, or else that it varies.
type fact struct {
	isConst bool
	n       int32
}

var constants = ssa.Rules[*Instr, fact]{
	Lattice: flow.Lattice[fact]{
		Equal: func(a, b fact) bool { return a == b },
		Join: func(a, b fact) fact {
			if a == b {
				return a
			}
			return fact{}
		},
	},
	Evaluate: func(in *Instr, args []fact) fact {
		switch {
		case in.Op == "const":
			return fact{true, in.Const}
		case in.Op == "add" && args[0].isConst && args[1].isConst:
			return fact{true, args[0].n + args[1].n}
		case in.Op == "sub" && args[0].isConst && args[1].isConst:
			return fact{true, args[0].n - args[1].n}
		}
		return fact{}
	},
	Takes: func(edge cfg.Arc, args []fact) bool {
		return !args[0].isConst || (args[0].n != 0) == (edge.Index == 0)
	},
}

func (f *Func) foldConstants() {
	facts := ssa.Propagate(f.tree, f, constants)
	ssa.RemoveArcs(f.tree, f, facts.CanTake)
	for b := range f.graph.Blocks() {
		block := f.index.Value(b)
		block.Code = slices.DeleteFunc(block.Code, func(in *Instr) bool {
			return facts.Of(in).isConst || in.Op == "if" && len(f.graph.Succs(b)) == 1
		})
		for _, in := range block.Code {
			for i, arg := range in.Args {
				if known := facts.Of(arg); known.isConst {
					in.Args[i] = constant(known.n)
				}
			}
		}
	}
}
