package explain

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/idom-go/idom/internal/test/testenv"
	"github.com/idom-go/idom/ssa/llvm"
)

func compileCPP(t *testing.T, src string) (path string, m *llvm.Module) {
	path = filepath.Join(t.TempDir(), "f.cpp")
	if err := os.WriteFile(path, []byte(src), 0o666); err != nil {
		t.Fatal(err)
	}
	ir, _ := testenv.Run(t, nil, "clang++-22", "-w", "-g", "-S", "-emit-llvm", path, "-o", "-")
	m, err := llvm.Parse("f.ll", ir)
	if err != nil {
		t.Fatal(err)
	}
	return path, m
}

func TestWrappersInCPP(t *testing.T) {
	const prelude = `[[noreturn]] void quit(); void work(); struct Guard { ~Guard(); }; extern bool c; `
	_, other := compileCPP(t, prelude+"void elsewhere() { quit(); } static void own() { quit(); } void use() { own(); }")
	for _, c := range []struct{ declarations, statements, verdict string }{
		{"void g() { work(); quit(); }", "g();", never},
		{"void g() { quit(); }", "if (c) g();", conditional},
		{"void g() { if (c) quit(); }", "g();", always},
		{"void h(); void g() { h(); } void h() { if (c) g(); quit(); }", "g();", never},
		{"void g() { for (;;) work(); }", "g();", never},
		{"inline void g() { throw 1; }", "Guard guard; g();", never},
		{"inline void g() { throw 1; }", "Guard guard; if (c) g();", conditional},
		{"void h() { throw 1; } void g() { try { h(); } catch (...) {} }", "g();", always},
		{"void h() { throw 1; } void g() { Guard guard; h(); }", "g();", never},
		{"void elsewhere();", "elsewhere();", never},
		{"static void own() {}", "own();", always},
		{"__attribute__((weak)) void g() { quit(); }", "g();", always},
		{`__attribute__((naked)) void g() { asm("ret"); }`, "g();", always},
	} {
		path, m := compileCPP(t, prelude+c.declarations+`extern "C" void f() { `+c.statements+"\nwork();\n}")
		search := Search{Line: Line{path, 2}}
		Visit(m.Lookup("f").Func(), &search)
		if got := search.Findings(programOf(other, m))[0].Verdict; got != c.verdict {
			t.Errorf("%s %s: got %s, want %s", c.declarations, c.statements, got, c.verdict)
		}
	}
}
