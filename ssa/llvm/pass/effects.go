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
