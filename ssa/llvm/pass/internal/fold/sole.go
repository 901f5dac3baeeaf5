package fold

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
)

// SoleValue returns the one value that can stand for phi, or nil.
//
// Entries that are phi itself add nothing. Nor do undef and poison, provided
// that the value is defined on their edges too. And poison is worse than undef,
// so a value that replaces undef must not be poison.
func SoleValue(phi *llvm.Value) *llvm.Value {
	var sole, blank *llvm.Value
	for _, v := range phi.Operands() {
		switch {
		case v == phi || v == sole:
		case effects.IsUndefOrPoison(v):
			if blank == nil || v.Op() == llvm.Undef {
				blank = v
			}
		case sole != nil:
			return nil
		default:
			sole = v
		}
	}
	switch {
	case sole == nil:
		return blank
	case blank == nil:
		return sole
	case sole.CanTrap(), blank.Op() == llvm.Undef && !analysis.NeverPoison(sole), !analysis.IsDefinedAbove(sole, phi.Block()):
		return nil
	}
	return sole
}
