package llvm_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/target"
)

func TestDebuggerPrintsStructsAndEnumerations(t *testing.T) {
	m, i8, i32 := llvm.NewModule("list"), llvm.IntType(8), llvm.IntType(32)
	m.SetTriple(target.Host())
	pair := m.ArrayType(i32, 2)
	node := m.StructType(i8, m.PtrType(), pair)
	d := m.NewDebugInfo("list.tiny", "/", "test")
	integer := d.BasicType("int", 32, "signed")
	colour := d.EnumType("colour", d.BasicType("byte", 8, "signed"), llvm.Enumerator{Name: "red"}, llvm.Enumerator{Name: "black", Value: -2})
	described := d.StructType("node", node, func(self llvm.MDNode) []llvm.DebugMember {
		return []llvm.DebugMember{
			{Name: "colour", Type: colour}, {Name: "next", Type: d.PointerType(self)}, {Name: "keys", Type: d.ArrayType(integer, 2)},
		}
	})
	f := m.NewFunc("main", m.FuncType(i32))
	scope := d.Func(f, 1, integer)
	onLine := func(line int) llvm.Builder { return llvm.AtEnd(f.Entry()).WithLocation(d.Location(scope, line, 1)) }
	b := onLine(2)
	slot := b.Alloca(node)
	b.DbgDeclare(slot, d.Local(scope, "n", 2, described, 0))
	b.Store(node.Aggregate(i8.Int(-2), m.PtrType().Zero(), pair.Aggregate(i32.Int(3), i32.Int(4))), slot)
	onLine(3).Ret(i32.Int(0))
	if err := m.Verify(); err != nil {
		t.Fatal(err)
	}

	program := filepath.Join(t.TempDir(), "list")
	testenv.Run(t, []byte(m.String()), "clang-22", "-w", "-x", "ir", "-", "-o", program)
	out, _ := testenv.Run(t, nil, "gdb", "-batch", "-nx", "-ex", "break list.tiny:3", "-ex", "run", "-ex", "print n", "-ex", "whatis n.next", program)
	for _, want := range []string{"{colour = black, next = 0x0, keys = {3, 4}}", "type = struct node *"} {
		if !strings.Contains(string(out), want) {
			t.Errorf("gdb did not print %q:\n%s", want, out)
		}
	}
}
