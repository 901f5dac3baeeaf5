package memory

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/addr"
)

// isHiddenFrom reports whether an origin is a variable whose address is
// never passed on, and the other origin is an address that has been.
func (a *Aliases) isHiddenFrom(origin, other *llvm.Value) bool {
	if origin.Symbol() == nil || !origin.Symbol().Linkage().IsLocal() {
		return false
	}
	switch other.Op() {
	case llvm.Param, llvm.Load, llvm.Call, llvm.Invoke:
		return addr.Hidden(a.f.Module())[origin.Symbol()]
	}
	return false
}
