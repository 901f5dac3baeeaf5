package memory

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
)

// maxUses is the most uses of an address that are followed. With more, it counts as escaping.
const maxUses = 256

// escapes reports whether an address may come to be known other than through the
// getelementptrs, casts, phis and selects that are computed from it.
func escapes(origin *llvm.Value) bool {
	derived, uses := []*llvm.Value{origin}, 0
	for next := 0; next < len(derived); next++ {
		for user, i := range derived[next].Uses() {
			if user.Op().IsDebug() {
				break
			}
			uses++
			switch op := user.Op(); {
			case uses > maxUses:
				return true
			case op == llvm.GetElementPtr, op == llvm.BitCast, op == llvm.Phi, op == llvm.Select:
				if user.Type().Kind() != llvm.PointerKind {
					return true
				}
				if !slices.Contains(derived, user) {
					derived = append(derived, user)
				}
			case !isNoCaptureUse(user, i):
				return true
			}
		}
	}
	return false
}

// isNoCaptureUse reports whether an instruction passes on nothing of the address that is its operand i.
func isNoCaptureUse(user *llvm.Value, i int) bool {
	switch user.Op() {
	case llvm.Load:
		return IsPlainAccess(user)
	case llvm.Store:
		return IsPlainAccess(user) && i == 1
	case llvm.ICmp: // it may learn the address, but no right to use it
		return true
	case llvm.Call, llvm.Invoke:
		if IsTransfer(user) || intrinsic.IsLifetimeMarker(user.Intrinsic()) {
			return true
		}
		if i == 0 || i > user.NumArgs() || user.HasArgAttr(i-1, "returned") {
			return false
		}
		switch captures, _ := user.ArgAttr(i-1, "captures"); captures.Value {
		case "none", "address", "address_is_null":
			return true
		}
		return user.HasArgAttr(i-1, "nocapture") || user.HasArgAttr(i-1, "byval")
	}
	return false
}
