package llvm

import (
	"github.com/idom-go/idom/ssa/llvm/internal/fault"
)

// padProblem checks an instruction of exception handling against its operands.
func (v *Value) padProblem() string {
	if (v.op.IsPad() || v.op == Resume) && v.fn.sym.Personality() == nil {
		return v.op.String() + " needs a function with a personality"
	}
	if v.op.IsPad() && v.block == v.block.fn.first {
		return "the entry block cannot be an exception pad"
	}
	switch v.op {
	case LandingPad:
		if v.operands == 0 && !v.says().isCleanup {
			return "a landingpad needs a clause or 'cleanup'"
		}
		for _, clause := range v.Operands() {
			if !clause.op.IsConst() {
				return "the clauses of a landingpad must be constants"
			}
		}
	case CatchPad:
		return v.needsPad(CatchSwitch)
	case CatchRet:
		return v.needsPad(CatchPad)
	case CleanupRet:
		return v.needsPad(CleanupPad)
	case CatchSwitch, CleanupPad:
		if parent := v.Operand(0); parent.op != CatchPad && parent.op != CleanupPad && !parent.op.IsConst() {
			return v.op.String() + " must be within a catchpad, a cleanuppad or none"
		}
		if v.op == CatchSwitch && v.numHandlers() == 0 {
			return "a catchswitch needs a handler"
		}
	}
	return ""
}

func (v *Value) needsPad(op Op) string {
	if v.Operand(0).op != op {
		return v.op.String() + " must name a " + op.String()
	}
	return ""
}

// numHandlers returns how many of a catchswitch's successors are handlers.
func (v *Value) numHandlers() int {
	if v.form.toCaller {
		return v.numSuccs()
	}
	return v.numSuccs() - 1
}

// unwindProblem checks that the unwind edges of a terminator, and no others,
// lead to pads, and to pads of the right kind.
func (v *Value) unwindProblem() string {
	if !v.op.IsTerminator() {
		return ""
	}
	for i, succ := range v.block.Succs() {
		target := succ.FirstNonPhi()
		switch {
		case v.op == CatchSwitch && i < v.numHandlers():
			if target.op != CatchPad || target.Operand(0) != v {
				return "the handler " + succ.excerpt() + " must begin with a catchpad within this catchswitch"
			}
		case v.op == Invoke && i == 1:
			if !target.op.IsPad() || target.op == CatchPad {
				return "the unwind target " + succ.excerpt() +
					" must begin with a landingpad, catchswitch or cleanuppad"
			}
		case v.op == CatchSwitch || v.op == CleanupRet:
			if target.op != CatchSwitch && target.op != CleanupPad {
				return "the unwind target " + succ.excerpt() + " must begin with a catchswitch or cleanuppad"
			}
			if target == v || target == v.Operand(0) {
				return "a pad cannot unwind to itself"
			}
		case target.op.IsPad():
			return "only unwinding can enter the exception pad " + succ.excerpt()
		}
	}
	return ""
}

// checkLandingPadTypes checks that a function has one type of exception.
func (f *Func) checkLandingPadTypes() *fault.Fault {
	var want *Type
	for b := range f.Blocks() {
		for _, v := range [...]*Value{b.FirstNonPhi(), b.last} {
			t := v.typ
			if v.op == Resume {
				t = v.operandType(0)
			} else if v.op != LandingPad {
				continue
			}
			if want != nil && !agree(t, want) {
				return v.faultf("%s", v.needs(want.excerpt()+", as elsewhere in the function", t))
			}
			want = t
		}
	}
	return nil
}
