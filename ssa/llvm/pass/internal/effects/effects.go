package effects

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
)

// IsAggregate reports whether t is a struct or an array.
func IsAggregate(t *llvm.Type) bool { return t.Kind() == llvm.StructKind || t.Kind() == llvm.ArrayKind }

// IsLifetimeMarker reports whether v starts or ends the life of an alloca.
func IsLifetimeMarker(v *llvm.Value) bool {
	return v.Op() == llvm.Call && intrinsic.IsLifetimeMarker(v.Intrinsic())
}

// IsUndefOrPoison reports whether v is one of those two constants; it does not ask what an instruction may give.
func IsUndefOrPoison(v *llvm.Value) bool { return v.Op() == llvm.Undef || v.Op() == llvm.Poison }

// IsVariable reports whether v is the address of an object that no other such value overlaps.
func IsVariable(v *llvm.Value) bool {
	return v.Op() == llvm.Alloca || v.Op() == llvm.Global && v.ElemType() != nil
}

// PhiCanHold reports whether t is neither a token nor a target's type, which may act as one.
func PhiCanHold(t *llvm.Type) bool { return t.Kind() != llvm.TokenKind && t.Kind() != llvm.TargetKind }

// CanPassPhi reports whether v may reach a user by way of a phi.
func CanPassPhi(v, user *llvm.Value) bool {
	return PhiCanHold(v.Type()) && v.Flags()&(llvm.SwiftError|llvm.InAlloca) == 0 && !IsLifetimeMarker(user)
}

// HasOneUse reports whether exactly one operand, debug info apart, is v.
func HasOneUse(v *llvm.Value) bool {
	uses := 0
	for user := range v.Uses() {
		if user.Op().IsDebug() || uses > 1 {
			break
		}
		uses++
	}
	return uses == 1
}
