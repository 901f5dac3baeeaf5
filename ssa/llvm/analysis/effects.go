package analysis

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/memory"
)

// IsPure reports whether v computes its result from its operands alone. It may
// still divide by zero.
func IsPure(v *llvm.Value) bool {
	switch op := v.Op(); op {
	case llvm.FNeg, llvm.ICmp, llvm.FCmp, llvm.Select, llvm.Freeze, llvm.GetElementPtr,
		llvm.ExtractElement, llvm.InsertElement, llvm.ShuffleVector, llvm.ExtractValue, llvm.InsertValue:
		return true
	default:
		return op.IsBinary() || op.IsCast()
	}
}

// IsQuietCall reports whether v is a call that returns and leaves no trace.
func IsQuietCall(v *llvm.Value) bool {
	return v.Op() == llvm.Call && v.Attrs().Has(llvm.NoWrite|llvm.NoUnwind|llvm.WillReturn) &&
		v.Flags()&llvm.MustTail == 0 && !v.HasBundles() &&
		v.Callee().Op() != llvm.InlineAsm && v.Type().Kind() != llvm.TokenKind
}

// IsRemovable reports whether v may go once nothing uses it.
func IsRemovable(v *llvm.Value) bool {
	switch v.Op() {
	case llvm.Phi:
		return true
	case llvm.Alloca:
		return v.Flags()&llvm.InAlloca == 0
	case llvm.Load:
		return memory.IsPlainAccess(v)
	case llvm.Call:
		return IsQuietCall(v)
	}
	return IsPure(v)
}

// NeverPoison reports whether v is known to be neither poison nor undef.
func NeverPoison(v *llvm.Value) bool {
	switch v.Op() {
	case llvm.ConstInt, llvm.Null, llvm.Zero, llvm.Global, llvm.Alloca, llvm.Freeze:
		return true
	case llvm.OtherConst:
		return v.FloatBits() != nil
	case llvm.Load:
		return v.HasMetadata("noundef")
	}
	return false
}

// IsSpeculatable reports whether v may run where it did not: it is pure, and at
// worst gives poison.
func IsSpeculatable(v *llvm.Value) bool {
	if !IsPure(v) || v.Flags()&llvm.UnknownFlag != 0 {
		return false
	}
	for _, operand := range v.Operands() {
		if operand.CanTrap() {
			return false
		}
	}
	switch op := v.Op(); op {
	case llvm.UDiv, llvm.URem, llvm.SDiv, llvm.SRem:
		divisor := v.Operand(1)
		mayOverflow := (op == llvm.SDiv || op == llvm.SRem) && divisor.IsInt(-1)
		return divisor.Op() == llvm.ConstInt && !divisor.IsInt(0) && !mayOverflow
	}
	return true
}

// MayWrite reports whether v may change memory, or let this thread see the
// changes of another.
func MayWrite(v *llvm.Value) bool {
	switch op := v.Op(); op {
	case llvm.Load:
		return !memory.IsPlainAccess(v)
	case llvm.Call, llvm.Invoke:
		return !v.Attrs().Has(llvm.NoWrite) || v.Attrs().Has(llvm.ReturnsTwice) || v.Callee().Op() == llvm.InlineAsm
	case llvm.Phi, llvm.Alloca, llvm.Br, llvm.Switch, llvm.IndirectBr, llvm.Ret, llvm.Unreachable, llvm.LandingPad:
		return false
	default:
		return !IsPure(v) && !op.IsDebug()
	}
}

// MayNotContinue reports whether control may fail to get past v, short of undefined behaviour.
func MayNotContinue(v *llvm.Value) bool {
	switch op := v.Op(); {
	case op.IsCall():
		return !v.Attrs().Has(llvm.NoUnwind|llvm.WillReturn) || v.Callee().Op() == llvm.InlineAsm
	case op.IsPad():
		return true
	}
	return v.Flags()&llvm.Volatile != 0
}
