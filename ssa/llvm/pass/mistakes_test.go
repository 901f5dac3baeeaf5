package pass_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass"
)

// runOwn runs a list of passes on m, and returns the error as text.
func runOwn(t *testing.T, m *llvm.Module, list string, own ...pass.Pass) string {
	t.Helper()
	p, err := pass.ParseWith(list, own...)
	if err != nil {
		t.Fatal(err)
	}
	return fmt.Sprint(p.RunModule(m))
}

func TestNewFunctionIsVerifiedBeforeThePasses(t *testing.T) {
	i1 := llvm.IntType(1)
	for want, finish := range map[string]func(join llvm.Builder, x *llvm.Value){
		"does not end with a terminator": func(llvm.Builder, *llvm.Value) {},
		"phi lacks an entry":             func(join llvm.Builder, _ *llvm.Value) { join.Ret(join.Phi(i1)) },
		"does not dominate":              func(join llvm.Builder, x *llvm.Value) { join.Ret(x) },
		"<nil>": func(join llvm.Builder, _ *llvm.Value) {
			join.Ret(join.Read(join.Block().Func().NewVariable(i1, "unresolved")))
		},
	} {
		m := llvm.NewModule("new")
		f := m.NewFunc("f", m.FuncType(i1, i1))
		then, join := f.AddBlock("then"), f.AddBlock("join")
		llvm.AtEnd(f.Entry()).CondBr(f.Params()[0], then, join)
		x := llvm.AtEnd(then).Freeze(f.Params()[0])
		llvm.AtEnd(then).Br(join)
		finish(llvm.AtEnd(join), x)
		if got := runOwn(t, m, "default<O1>"); !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestRequiredPassSeesOptnoneAndOwnsItsPanic(t *testing.T) {
	for required, want := range map[bool]string{false: "<nil>", true: "panic in pass mine on function @f: it ran"} {
		m, err := llvm.Open("in.ll", []byte("define void @f() noinline optnone {\nret void\n}"))
		if err != nil {
			t.Fatal(err)
		}
		mine := pass.Pass{Name: "mine", Required: required, Func: func(*llvm.Func, *pass.Report) error { panic("it ran") }}
		if got := runOwn(t, m, "mine", mine); !strings.HasPrefix(got, want) {
			t.Errorf("Required is %v: got %s, want %s", required, got, want)
		}
	}
}
