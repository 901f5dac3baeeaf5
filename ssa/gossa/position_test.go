package gossa_test

import (
	"fmt"
	"go/ast"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/go/ssa"
	"golang.org/x/tools/go/ssa/ssautil"

	"github.com/idom-go/idom/internal/test/testenv"
	"github.com/idom-go/idom/ssa/gossa"
)

func TestStepsSpeakAsTheSource(t *testing.T) {
	for _, c := range []struct{ body, want string }{
		{"if c {\n if !d { b() } }", "c: true (line 1), d: false (line 2), here (line 2)"},
		{"if c { if d { a() } } else {\n if d { b() } }", "c: false (line 1), d: true (line 2), here (line 2)"},
		{"_, ok := any(c).(int)\n if ok { b() }", "ok: true (line 2), here (line 2)"},
		{"for range len(\"ab\") {\n b() }", "range len(\"ab\"): true (line 1), here (line 2)"},
		{"for range []int{1} { a() }\n b()", "range []int{…}: false (line 1), here (line 2)"},
		{"switch c {\n case d: b() }", "c == d: true (line 2), here (line 2)"},
		{
			"switch any(c).(type) {\n case int, bool: a(); default: b() }",
			"case int: false (line 2), case bool: false (line 2), here (line 2)",
		},
		{
			"var x chan int; select { case <-x:\n case x <- 1: b() }",
			"case <-x: false (line 1), case send on x: true (line 2), here (line 2)",
		},
		{
			"for range seq { if c { a() } }\n for range 2 { if c { b() } }",
			"range 2: true (line 2), c: true (line 2), here (line 2)",
		},
		{"for range seq { a() }\n b()", "here (line 2)"},
	} {
		fn := withBody(c.body)
		if got := gossa.New(fn, nil).Path(nil, calls(fn, "b")[0], gossa.Avoid{}).String(); got != c.want {
			t.Errorf("%s:\ngot  %s\nwant %s", c.body, got, c.want)
		}
	}
}

func TestLoopsHavePositionsAndExits(t *testing.T) {
	for body, want := range map[string]string{
		"for c {\n for range 3 { if d { return } } }": "1 [c: false d: true]; 2 [d: true range 3: false]",
		"a()\n top: a()\n if c { goto top }":          "2 [c: false]",
		"a()\n for {}":                                "2 []",
		"for { b()\n for c { a() } }":                 "1 []; 2 [c: false]",
	} {
		fn := withBody(body)
		f := gossa.New(fn, nil)
		var got []string
		for _, l := range f.Loops() {
			got = append(got, fmt.Sprint(fn.Prog.Fset.Position(f.LoopPos(l)).Line, f.LoopExits(l)))
		}
		if strings.Join(got, "; ") != want {
			t.Errorf("%s: got %q, want %s", body, got, want)
		}
	}
}

func TestSyntheticPanicsAreNoExits(t *testing.T) {
	for body, want := range map[string]bool{ // whether a() can leave without b(), with the option
		`a(); for range seq { print() }; b()`:                      false,
		`a(); var x chan int; select { case <-x: case <-x: }; b()`: false,
		`a(); if c { select {} }; b()`:                             false,
		`a(); if c { panic("x") }; b()`:                            true,
	} {
		fn := withBody(body)
		a, b := calls(fn, "a")[0], calls(fn, "b")[0]
		avoid := gossa.Avoid{Instr: func(instr ssa.Instruction) bool { return instr == b }}
		with := gossa.New(fn, &gossa.Options{IgnoreSyntheticPanics: true}).PathToExit(a, avoid)
		if without := gossa.New(fn, nil).PathToExit(a, avoid); without == nil || (with != nil) != want {
			t.Errorf("%s: the path is %v with the option, and %v without", body, with, without)
		}
	}
}

// In debug mode go/ssa records the expression of each test, which is the oracle for code built without it.
func TestPositionsInTheStandardLibrary(t *testing.T) {
	testenv.Long(t)
	loaded, err := packages.Load(&packages.Config{Mode: packages.LoadAllSyntax}, "std")
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatal("cannot load the standard library:", err)
	}
	functions := func(mode ssa.BuilderMode) map[ast.Node]*ssa.Function {
		prog, _ := ssautil.AllPackages(loaded, mode)
		prog.Build()
		bySyntax := map[ast.Node]*ssa.Function{}
		for fn := range ssautil.AllFunctions(prog) {
			if fn.Syntax() != nil && fn.Synthetic == "" && fn.Blocks != nil {
				bySyntax[fn.Syntax()] = fn
			}
		}
		return bySyntax
	}
	sameShape := func(a, b *ssa.BasicBlock) bool { return a.Comment == b.Comment && len(a.Succs) == len(b.Succs) }
	debug, tests, wrong := functions(ssa.GlobalDebug), 0, 0
	for syntax, fn := range functions(0) {
		if debug[syntax] == nil || !slices.EqualFunc(fn.Blocks, debug[syntax].Blocks, sameShape) {
			continue
		}
		f := gossa.New(fn, nil)
		for _, l := range f.Loops() {
			if pos := f.LoopPos(l); pos < syntax.Pos() || pos >= syntax.End() {
				t.Errorf("a loop of %v is outside it", fn)
			}
		}
		for i, b := range debug[syntax].Blocks {
			branch, ok := b.Instrs[len(b.Instrs)-1].(*ssa.If)
			if !ok || len(b.Instrs) < 2 {
				continue
			}
			if ref, ok := b.Instrs[len(b.Instrs)-2].(*ssa.DebugRef); ok && ref.X == branch.Cond {
				tests++
				if got := f.Pos(fn.Blocks[i].Instrs[len(fn.Blocks[i].Instrs)-1]); got != ref.Expr.Pos() {
					wrong++
					t.Log(fn.Prog.Fset.Position(ref.Expr.Pos()), "is shown at", fn.Prog.Fset.Position(got).Line)
				}
			}
		}
	}
	t.Logf("%d of %d tests have a wrong position", wrong, tests)
	if tests < 30_000 || wrong*500 > tests {
		t.Error("too few tests, or more than one in 500 is wrong")
	}
}
