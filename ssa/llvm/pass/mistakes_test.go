package pass_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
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

func TestGuessedLayoutGetsOneWarning(t *testing.T) {
	const functions = "define void @f() {\nret void\n}\ndefine void @g() {\nret void\n}"
	for _, c := range []struct {
		preamble, list string
		warnings       int
	}{
		{"", "default<O2>", 1},
		{"", "instcombine", 1},
		{`target triple = "z80"`, "instcombine", 1},
		{"", "verify", 0},
		{`target triple = "riscv64"`, "default<O2>", 0},
		{`target datalayout = "e"`, "instcombine", 0},
	} {
		p, err := pass.Parse(c.list)
		if err != nil {
			t.Fatal(err)
		}
		src := []byte(c.preamble + functions)
		if p.NeedsModule() {
			err = p.RunModule(openSource(t, src))
		} else {
			err = llvm.Transform(nil, "in.ll", src, llvm.Options{}, p.Run)
		}
		if got := p.Warnings(); err != nil || len(got) != c.warnings {
			t.Errorf("%s after %q: got %v and %v, want %d warnings", c.list, c.preamble, err, got, c.warnings)
		}
	}
}

func openSource(t *testing.T, src []byte) *llvm.Module {
	t.Helper()
	m, err := llvm.Open("in.ll", src)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// A pass may do anything with an invalid module. But if it fails, the error is about the module.
func TestInvalidInputIsBlamed(t *testing.T) {
	lists := []string{"default<O2>"}
	for _, p := range append(pass.List(), pass.ListModulePasses()...) {
		lists = append(lists, p.Name)
	}
	check := func(t *testing.T, pattern string) {
		paths, _ := filepath.Glob(pattern)
		failures := 0
		for _, path := range paths {
			src, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			for _, list := range lists {
				for _, verifyEach := range []bool{false, true} {
					m, err := llvm.Open(path, src)
					if err != nil {
						continue
					}
					p, _ := pass.Parse(list)
					p.VerifyEach = verifyEach
					if err := p.RunModule(m); err != nil {
						failures++
						if _, isOfInput := err.(*llvm.Error); !isOfInput {
							t.Errorf("%s on %s: %v", list, path, err)
						}
					}
				}
			}
		}
		if failures == 0 {
			t.Errorf("no pass failed on %s", pattern)
		}
	}
	t.Run("ours", func(t *testing.T) { check(t, "testdata/*.invalid") })
	t.Run("LLVM's", func(t *testing.T) { check(t, testenv.Shared(t)+"/llvm-tests/invalid/*/*.ll") })
}

func TestPassIsBlamedWhenTheInputIsValid(t *testing.T) {
	m := openSource(t, []byte("define i8 @f() {\nret i8 0\n}\ndefine void @unknown() {\nfrobnicate\n}"))
	breaker := pass.Pass{Name: "breaker", Func: func(f *llvm.Func, _ *pass.Report) error {
		f.AddBlock("endless")
		return nil
	}}
	p, err := pass.ParseWith("breaker", breaker)
	if err != nil {
		t.Fatal(err)
	}
	p.VerifyEach = true
	if got := fmt.Sprint(p.RunModule(m)); !strings.HasPrefix(got, "pass breaker broke function @f") {
		t.Error(got)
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
