package gossa_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"testing"

	"github.com/idom-go/idom/ssa/gossa"
)

// explainAfter explains a line that follows some statements. The function die never returns.
func explainAfter(t *testing.T, declarations, statements string) gossa.Explanation {
	src := "package p; var c bool; var v any; func die(); func work(); func two() (any, bool); " + declarations +
		"\nfunc f() { " + statements + "\nprintln() }"
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "p.go", src, 0)
	if err != nil {
		t.Fatal(err)
	}
	info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}, Uses: map[*ast.Ident]types.Object{}}
	if _, err := new(types.Config).Check("p", fset, []*ast.File{file}, info); err != nil {
		t.Fatal(err)
	}
	source := func(fn *types.Func) (*ast.FuncDecl, *types.Info) {
		for _, decl := range file.Decls {
			if decl, ok := decl.(*ast.FuncDecl); ok && decl.Name.Pos() == fn.Pos() {
				return decl, info
			}
		}
		return nil, nil
	}
	options := &gossa.Options{NoReturn: gossa.InferNoReturn(isDie, source)}
	return gossa.Why(fset, file, info, fset.File(file.Pos()).LineStart(3), options)
}

func TestWhatNeverReturns(t *testing.T) {
	for _, c := range []struct {
		declarations, statements string
		returns                  bool
	}{
		{"func g() { work(); die() }", "g()", false},
		{"func g() { if c { die() } }", "g()", true},
		{"func g() { if c { return }; die() }", "g()", true},
		{"func g() { if c { die() } else { panic(0) } }", "g()", false},
		{"func g() { for { work() } }", "g()", false},
		{"func g() { for { if c { break } } }", "g()", true},
		{"func g() { select {} }", "g()", false},
		{"const debug = false; func g() { if debug { return }; die() }", "g()", false},
		{"func g() { if c { h() }; die() }; func h() { g() }", "h()", false},
		{"func g() { if c { h() } }; func h() { g() }", "h()", true},
		{"type T[X any] struct{}; func (T[X]) g() { die() }", "T[int]{}.g()", false},
		{"func g[X any](X) { die() }", "g(1)", false},
		{"type I interface{ g() }", "v.(I).g()", true},

		{"func g() bool { die(); return c }", "c = !g()", false},
		{"func g() bool { die(); return c }", "c = c && g()", true},
		{"func g() bool { die(); return c }", "defer println(g())", false},
		{"", "go die(); defer die()", true},

		{"func g() { defer func() { recover() }(); panic(0) }", "g()", true},
		{"func g() { defer r(); panic(0) }; func r() { _ = recover() }", "g()", true},
		{"func g(r func()) { defer r(); panic(0) }", "g(nil)", true},
		{"func g() { defer work(); panic(0) }", "g()", true},
		{"func g() { defer func() { work() }(); panic(0) }", "g()", false},

		{"", "func() { die() }()", false},
		{"", "g := func() { die() }; g()", false},
		{"func h() { var g = func() { die() }; g() }", "h()", false},
		{"", "g := func() { die() }; if c { g = work }; g()", true},
		{"", "g := work; if c { g = func() { die() } }; g()", true},
		{"", "g := func() { die() }; *(&g) = work; g()", true},
		{"var g = func() { die() }", "g()", true},
	} {
		if got := explainAfter(t, c.declarations, c.statements).Reachable; got != c.returns {
			t.Errorf("%s; %s: goes on: got %v", c.declarations, c.statements, got)
		}
	}
}

func TestDefinitions(t *testing.T) {
	for statements, want := range map[string]string{ // what is assigned
		"_, ok := two(); if !ok { return }":                                     "two()",
		"x, _ := two(); if x == nil { return }":                                 "two()",
		"x, ok := two(); if x == 1 { return }; if !ok { return }":               "two()",
		"_, ok := two(); _, ok = v.(int); if ok { return }":                     "v.(int)",
		"select { case _, ok := <-make(chan int): if !ok { return } }":          "<-make(chan int)",
		"_, ok := two(); if c { ok = true }; if !ok { return }":                 "",
		"_, ok := two(); func() { ok = true }(); if !ok { return }":             "",
		"_, ok := two(); { ok := true; if ok { goto L } }; L: if ok { return }": "",
		"x, _ := two(); if x == 1 { return }":                                   "",
	} {
		got := ""
		if d := explainAfter(t, "", statements).Conditions[0].Definition; d != nil {
			got = types.ExprString(d.Rhs[0])
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", statements, got, want)
		}
	}
}
