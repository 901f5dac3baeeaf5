package pass

import (
	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
)

// soleValue returns the one value that can stand for phi, or nil.
//
// Entries that are phi itself add nothing. Nor do undef and poison, provided
// that the value is defined on their edges too. And poison is worse than undef,
// so a value that replaces undef must not be poison.
func (c *context) soleValue(phi *llvm.Value) *llvm.Value {
	var sole, blank *llvm.Value
	for _, v := range phi.Operands() {
		switch {
		case v == phi || v == sole:
		case isBlank(v):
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
	case mayTrap(sole), blank.Op() == llvm.Undef && !neverPoison(sole), !c.definedAbove(sole, phi.Block()):
		return nil
	}
	return sole
}

// definedAbove reports whether v is available at the start of b.
func (c *context) definedAbove(v *llvm.Value, b *llvm.Block) bool {
	if !v.Op().IsInstr() {
		return true
	}
	def := v.Block()
	if v.Op().IsTerminator() { // its result exists only on its first edge
		return def.Succ(0).SinglePred() == def && c.dominates(def.Succ(0), b)
	}
	return def != b && c.dominates(def, b)
}

// foldPhis replaces each phi in work that has a sole value, and then the phis
// that this makes trivial. It calls touched, unless that is nil, with each user
// of a phi that goes.
func (c *context) foldPhis(work []*llvm.Value, touched func(user *llvm.Value)) {
	for len(work) > 0 {
		phi := slice.Pop(&work)
		if phi.Block() == nil {
			continue
		}
		sole := c.soleValue(phi)
		if sole == nil {
			continue
		}
		// Along a chain of such phis, each use should move once, straight to the end.
		for steps := len(work); steps > 0 && sole.Op() == llvm.Phi && sole.NumOperands() <= 2*phi.NumOperands(); steps-- {
			further := c.soleValue(sole)
			if further == nil || further == phi {
				break
			}
			work = append(work, phi)
			phi, sole = sole, further
		}
		for user := range phi.Uses() {
			if user.Op() == llvm.Phi {
				work = append(work, user)
			}
			if touched != nil {
				touched(user)
			}
		}
		phi.ReplaceAllUses(sole)
		phi.Erase()
		c.count(valueFolded)
	}
}

func hasPhis(b *llvm.Block) bool { return b.First().Op() == llvm.Phi }

// translate returns what v, as seen in b, is on arrival from pred.
func translate(v *llvm.Value, b, pred *llvm.Block) *llvm.Value {
	if v.Op() == llvm.Phi && v.Block() == b {
		return v.IncomingFor(pred)
	}
	return v
}
