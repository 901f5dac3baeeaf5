package libc

import (
	"slices"
	"strings"

	"github.com/idom-go/idom/ssa/llvm"
)

// An Allocation describes a call that gives a new object, and that may go if nothing needs the object.
type Allocation struct {
	Family string // which only a call of the same family can free
	Zeroed bool
}

// Allocated returns what v allocates: by malloc or calloc, by a new-expression, or by a function with allockind.
func Allocated(v *llvm.Value) (a Allocation, ok bool) {
	if v.Op() != llvm.Call || v.Type().Kind() != llvm.PointerKind || !v.HasResultAttr("noalias") || !isPlain(v) {
		return a, false
	}
	if f := Called(v); f != nil {
		return Allocation{Family: "malloc", Zeroed: f.Name == "calloc"}, f.Effect == Allocates
	}
	if name := v.CalleeName(); name == "_Znwm" || name == "_Znam" {
		return Allocation{Family: name}, isOperator(v)
	}
	family, kinds := statedKinds(v)
	return Allocation{Family: family, Zeroed: slices.Contains(kinds, "zeroed")}, slices.Contains(kinds, "alloc")
}

// Freed returns the family of the object that v frees, which is its first argument, or "".
func Freed(v *llvm.Value) (family string) {
	if v.Op() != llvm.Call || v.Type() != llvm.VoidType() || v.NumArgs() == 0 || !isPlain(v) {
		return ""
	}
	if EffectOf(v) == Frees {
		return "malloc"
	}
	if family := deletes[v.CalleeName()]; family != "" && isOperator(v) {
		return family
	}
	if family, kinds := statedKinds(v); slices.Contains(kinds, "free") && v.HasArgAttr(0, "allocptr") {
		return family
	}
	return ""
}

var deletes = map[string]string{"_ZdlPv": "_Znwm", "_ZdlPvm": "_Znwm", "_ZdaPv": "_Znam", "_ZdaPvm": "_Znam"}

// isOperator reports whether a call of new or delete is one that C++ allows to be left out. A
// program may replace both, so their declarations are nobuiltin, and such a call overrules that.
func isOperator(call *llvm.Value) bool {
	return call.CallSite().FuncAttrs.Has("builtin") && call.Callee().Symbol().IsDeclaration() &&
		!Forbids(call.Func().Symbol(), call.CalleeName())
}

func statedKinds(call *llvm.Value) (family string, kinds []string) {
	callee := call.Callee().Symbol()
	kind, isStated := callee.FuncAttrs().Get("allockind")
	named, _ := callee.FuncAttrs().Get("alloc-family")
	if !isStated || named.Value == "" || !isBuiltin(call, callee.Name()) {
		return "", nil
	}
	return named.Value, strings.Split(strings.Trim(kind.Value, `"`), ",")
}
