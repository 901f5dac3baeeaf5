// Package libm is what alias analysis and the passes know of C's math library.
package libm

import (
	"strings"

	"github.com/idom-go/idom/ssa/llvm"
)

// IsCall reports whether v calls a function of C's math library whose result
// depends on its arguments alone, and which touches no memory but to set errno.
func IsCall(v *llvm.Value) bool {
	if v.Op() != llvm.Call || v.Type().Kind() != llvm.FloatKind {
		return false
	}
	name, arguments := v.CalleeName(), 1
	switch strings.TrimSuffix(name, "f") {
	case "sqrt", "exp", "exp2", "log", "log2", "log10":
	case "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh":
	case "pow", "atan2", "fmod":
		arguments = 2
	default:
		return false
	}
	t := llvm.DoubleType()
	if strings.HasSuffix(name, "f") {
		t = llvm.FloatType()
	}
	if v.Type() != t || v.NumArgs() != arguments || v.Arg(0).Type() != t || v.Arg(arguments-1).Type() != t {
		return false
	}
	callee := v.Callee().Symbol()
	isOfLibrary := callee != nil && callee.IsDeclaration() && v.MatchesCallee()
	isPlain := !v.HasBundles() && v.Flags()&llvm.MustTail == 0
	return isOfLibrary && isPlain && isBuiltin(v, name)
}

// isBuiltin reports whether a call and its function let the name mean what C says.
func isBuiltin(call *llvm.Value, name string) bool {
	if (call.Attrs()|call.Func().Attrs())&(llvm.NoBuiltin|llvm.StrictFP) != 0 {
		return false
	}
	caller := call.Func().Symbol().FuncAttrs()
	return !caller.Has("no-builtins") && !caller.Has("no-builtin-"+name)
}

// MayBeErrno reports whether some bytes of an object may be a part of errno, which
// is an int that lies in no alloca. A size that is unknown is negative.
func MayBeErrno(object *llvm.Value, size int64) bool {
	const intSize = 4
	return object.Op() != llvm.Alloca && size <= intSize
}
