package toyir

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom/flow"
	"github.com/idom-go/idom/ssa"
)

// A fact about a value is a byte, or one of these.
const (
	Never  = -1
	Varies = -2
)

// Constants returns the rules that find the constants of f.
func (f *Func) Constants() ssa.Rules[*Instr, int] {
	join := func(a, b int) int {
		switch {
		case a == Never, a == b:
			return b
		case b == Never:
			return a
		}
		return Varies
	}
	return ssa.Rules[*Instr, int]{
		Lattice:  flow.Lattice[int]{Bottom: Never, Join: join, Equal: func(a, b int) bool { return a == b }},
		Evaluate: evaluate,
		Takes: func(a cfg.Arc, operands []int) bool {
			return operands[0] == Varies || operands[0]%len(f.Graph.Succs(a.From)) == a.Index
		},
	}
}

func evaluate(in *Instr, operands []int) int {
	switch {
	case in.Op == Const:
		return int(in.Number)
	case in.Op == Phi: // a variable starts as zero
		return 0
	case in.Op == Move:
		return operands[0]
	case in.Op == Sub && operands[0] >= 0 && operands[1] >= 0:
		return int(byte(operands[0] - operands[1]))
	}
	return Varies
}
