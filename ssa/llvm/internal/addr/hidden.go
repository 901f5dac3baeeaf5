package addr

import "github.com/idom-go/idom/ssa/llvm"

// A variable is hidden if its address is never stored, passed, returned or made an integer. A pointer
// that is a parameter, or comes from a load or a call, then cannot point into it.
//
// The passes of package pass keep that true, so it is found once for the module and stands still while functions
// are in work. Any other code may break it: a pipeline forgets it before a user's pass, and at its own end.
type hidden struct{ variables map[*llvm.Symbol]bool }

// SetHidden says which variables are hidden. No function may be in work.
func SetHidden(m *llvm.Module, variables map[*llvm.Symbol]bool) {
	llvm.CacheOf[hidden](m).variables = variables
}

// Hidden returns what SetHidden was given, which must not be changed.
func Hidden(m *llvm.Module) map[*llvm.Symbol]bool { return llvm.CacheOf[hidden](m).variables }
