package llvm_test

import (
	"strings"
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
)

func TestPhisAreNamedAfterTheirVariable(t *testing.T) {
	m, i32 := llvm.NewModule("test"), llvm.IntType(32)
	f := m.NewFunc("count", m.FuncType(llvm.VoidType()))
	total, loop := f.NewVariable(i32, "total"), f.AddBlock("loop")
	b := llvm.AtEnd(f.Entry())
	b.Assign(total, i32.Zero())
	b.Br(loop)
	b = llvm.AtEnd(loop)
	b.Assign(total, b.Binary(llvm.Add, b.Read(total), i32.Int(1)))
	b.Br(loop)
	f.ResolveVariables()
	if phi := loop.First(); phi.Op() != llvm.Phi || !strings.HasPrefix(phi.Name(), "total.") {
		t.Errorf("the loop does not start with a phi named after the variable:\n%s", f)
	}
}
