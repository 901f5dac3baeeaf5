package llvm_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
)

func TestConstantsOfAnotherModule(t *testing.T) {
	other, i8 := llvm.NewModule("other"), llvm.IntType(8)
	m := llvm.NewModule("m")
	f := m.NewFunc("f", m.FuncType(llvm.VoidType(), m.PtrType()))
	b := llvm.AtEnd(f.Entry())
	b.Ret(nil)
	for _, text := range []string{"hello", "hello!", "100%d", "a@b", `"@g"`} {
		c := other.Bytes(text)
		b.Store(c, f.Params()[0]).SetOperand(0, c)
		b.InsertValue(c, b.ExtractValue(b.Freeze(c), 0), 1)
		if m.NewGlobal(m.UniqueName("g"), m.ArrayType(i8, len(text)), c).Initializer().String() != c.String() {
			t.Errorf("%s has changed", c)
		}
	}
	b.CallWith(llvm.CallSite{Callee: other.Asm("nop # %eax!", "", "sideeffect"), Type: m.FuncType(llvm.VoidType())})
	parse(t, "m.ll", written(t, m))

	named := other.NewStruct("named")
	named.SetBody(other.StructType(i8))
	address := other.NewGlobal("g", i8, nil).Addr()
	for _, c := range []*llvm.Value{address, other.StructType(other.PtrType()).Aggregate(address), named.Zero()} {
		func() {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, "names something in another module") {
					t.Errorf("%s as an operand: %s", c, got)
				}
			}()
			b.Store(c, f.Params()[0])
		}()
	}
}
