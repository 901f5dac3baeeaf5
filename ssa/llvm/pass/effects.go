package pass

import (
	"strings"

	"github.com/idom-go/idom/ssa/llvm"
)

// isPure reports whether v computes its result from its operands alone. It may
// still divide by zero.
func isPure(v *llvm.Value) bool {
	switch op := v.Op(); op {
	case llvm.FNeg, llvm.ICmp, llvm.FCmp, llvm.Select, llvm.Freeze, llvm.GetElementPtr,
		llvm.ExtractElement, llvm.InsertElement, llvm.ShuffleVector, llvm.ExtractValue, llvm.InsertValue:
		return true
	default:
		return op.IsBinary() || op.IsCast()
	}
}

// isPlainAccess reports whether a load or store is neither volatile nor atomic.
func isPlainAccess(v *llvm.Value) bool {
	return v.Flags()&(llvm.Volatile|llvm.Atomic|llvm.UnknownFlag) == 0
}

// isQuietCall reports whether v is a call that returns and leaves no trace.
func isQuietCall(v *llvm.Value) bool {
	return v.Op() == llvm.Call && v.Attrs().Has(llvm.NoWrite|llvm.NoUnwind|llvm.WillReturn) &&
		v.Flags()&llvm.MustTail == 0 && !v.HasBundles() &&
		v.Callee().Op() != llvm.InlineAsm && v.Type().Kind() != llvm.TokenKind
}

// isRemovable reports whether v may go once nothing uses it.
func isRemovable(v *llvm.Value) bool {
	switch v.Op() {
	case llvm.Phi:
		return true
	case llvm.Alloca:
		return v.Flags()&llvm.InAlloca == 0
	case llvm.Load:
		return isPlainAccess(v)
	case llvm.Call:
		return isQuietCall(v)
	}
	return isPure(v)
}

func isLifetimeMarker(v *llvm.Value) bool {
	return v.Op() == llvm.Call && strings.HasPrefix(v.CalleeName(), "llvm.lifetime.")
}

// neverPoison reports whether v is known to be neither poison nor undef.
func neverPoison(v *llvm.Value) bool {
	switch v.Op() {
	case llvm.ConstInt, llvm.Null, llvm.Zero, llvm.Global, llvm.Alloca, llvm.Freeze:
		return true
	case llvm.OtherConst:
		return v.Type().Kind() == llvm.FloatKind && !strings.Contains(v.String(), "(")
	case llvm.Load:
		return v.HasMetadata("noundef")
	}
	return false
}

// mayTrap reports whether v is a constant expression that divides. LLVM 14 has
// those, and they must not be evaluated on a new path.
func mayTrap(v *llvm.Value) bool {
	return v.Op() == llvm.OtherConst && (strings.Contains(v.String(), "div ") || strings.Contains(v.String(), "rem "))
}

// isSpeculatable reports whether v may run where it did not: it is pure, and at
// worst gives poison.
func isSpeculatable(v *llvm.Value) bool {
	if !isPure(v) || v.Flags()&llvm.UnknownFlag != 0 {
		return false
	}
	for _, operand := range v.Operands() {
		if mayTrap(operand) {
			return false
		}
	}
	switch op := v.Op(); op {
	case llvm.UDiv, llvm.URem, llvm.SDiv, llvm.SRem:
		divisor := v.Operand(1)
		return divisor.Op() == llvm.ConstInt && !isInt(divisor, 0) && (op == llvm.UDiv || op == llvm.URem || !isInt(divisor, -1))
	}
	return true
}

// mayWrite reports whether v may change memory, or let this thread see the
// changes of another.
func mayWrite(v *llvm.Value) bool {
	switch op := v.Op(); op {
	case llvm.Load:
		return !isPlainAccess(v)
	case llvm.Call, llvm.Invoke:
		return !v.Attrs().Has(llvm.NoWrite) || v.Attrs().Has(llvm.ReturnsTwice) || v.Callee().Op() == llvm.InlineAsm
	case llvm.Phi, llvm.Alloca, llvm.Br, llvm.Switch, llvm.IndirectBr, llvm.Ret, llvm.Unreachable, llvm.LandingPad:
		return false
	default:
		return !isPure(v) && !op.IsDebug()
	}
}

// mayStall reports whether control may fail to get past v, short of undefined behaviour.
func mayStall(v *llvm.Value) bool {
	switch op := v.Op(); {
	case op.IsCall():
		return !v.Attrs().Has(llvm.NoUnwind|llvm.WillReturn) || v.Callee().Op() == llvm.InlineAsm
	case op.IsPad():
		return true
	}
	return v.Flags()&llvm.Volatile != 0
}
