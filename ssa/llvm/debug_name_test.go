package llvm_test

import (
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
)

func TestDebuggerNameMayDifferFromSymbol(t *testing.T) {
	m := llvm.NewModule("test")
	debug, signature := m.NewDebugInfo("test.src", ".", "test"), m.FuncType(llvm.VoidType())
	for want, scope := range map[string]llvm.MDNode{
		"plain":  debug.Func(m.NewFunc("plain", signature), 1, llvm.MDNode{}),
		"source": debug.NamedFunc(m.NewFunc("_Z6sourcev", signature), "source", 2, llvm.MDNode{}),
	} {
		if got := scope.Field("name"); got != want {
			t.Errorf("the name is %v, want %s", got, want)
		}
	}
}
