package gossa_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"sync"
	"testing"

	gocfg "golang.org/x/tools/go/cfg"
	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/go/ssa"
	"golang.org/x/tools/go/ssa/ssautil"

	"github.com/idom-go/idom/internal/test/testenv"
	"github.com/idom-go/idom/ssa/gossa"
)

// build returns the SSA of a package that imports nothing.
func build(src string) *ssa.Package {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "p.go", src, 0)
	if err != nil {
		panic(err)
	}
	pkg, _, err := ssautil.BuildPackage(&types.Config{}, fset, types.NewPackage("p", ""), []*ast.File{file}, 0)
	if err != nil {
		panic(err)
	}
	return pkg
}

func withBody(body string) *ssa.Function {
	return build("package p; func a() {}; func b() {}; func die() {}; func f(c, d bool, seq func(func() bool)) {" + body + "}").Func("f")
}

func isDie(fn *types.Func) bool { return fn.Name() == "die" }

func TestAbnormalExits(t *testing.T) {
	options := []*gossa.Options{nil, {IgnorePanics: true}, {NoReturn: isDie}, {IgnorePanics: true, NoReturn: isDie}}
	for body, want := range map[string]string{ // whether b() post-dominates a(), for each of the options
		`a(); b()`:                    "[true true true true]",
		`b(); a()`:                    "[false false false false]",
		`a(); if c { return }; b()`:   "[false false false false]",
		`a(); if c { panic(0) }; b()`: "[false true false true]",
		`a(); if c { for d { print() }; panic(0) }; b()`:        "[false true false true]",
		`a(); if c { die() }; b()`:                              "[true true false true]",
		`a(); die(); b()`:                                       "[true true false false]",
		`a(); if c { for {} }; b()`:                             "[false false false false]",
		`for { if d { print() }; a(); if c { panic(0) }; b() }`: "[false true false true]",
		`a(); if c { panic(0) }; b(); panic(1)`:                 "[false false false false]",
	} {
		fn := withBody(body)
		var got []bool
		for _, o := range options {
			got = append(got, gossa.New(fn, o).InstrPostDominates(calls(fn, "b")[0], calls(fn, "a")[0]))
		}
		if fmt.Sprint(got) != want {
			t.Errorf("%s: got %v, want %s", body, got, want)
		}
	}
}

func TestInstrDominates(t *testing.T) {
	for body, want := range map[string]string{ // whether a() dominates b(), without and with NoReturn
		`a(); b()`:                         "true true",
		`b(); a()`:                         "false false",
		`if c { a() }; b()`:                "false false",
		`if c { a() } else { die() }; b()`: "false true",
		`a(); die(); b()`:                  "true false",
		`for c { b(); a() }`:               "false false",
	} {
		fn := withBody(body)
		a, b := calls(fn, "a")[0], calls(fn, "b")[0]
		if got := fmt.Sprint(gossa.New(fn, nil).InstrDominates(a, b), gossa.New(fn, &gossa.Options{NoReturn: isDie}).InstrDominates(a, b)); got != want {
			t.Errorf("%s: got %s, want %s", body, got, want)
		}
	}
}

func TestIgnoredPanicsFollowEdits(t *testing.T) {
	fn := withBody(`a(); if c { b(); return }; panic(0)`)
	f, entry := gossa.New(fn, &gossa.Options{IgnorePanics: true}), fn.Blocks[0]
	returns, panics := entry.Succs[0], entry.Succs[1]
	for _, step := range []struct {
		edit func()
		want *ssa.BasicBlock
	}{
		{func() {}, returns},
		{func() { f.RemoveEdge(entry, returns) }, panics},
		{func() { f.CFG().MergeBlocks(f.ID(panics), f.CFG().SplitBlock(f.ID(panics))) }, panics},
		{func() { f.AddEdge(entry, returns) }, returns},
	} {
		step.edit()
		if f.Ipdom(entry) != step.want {
			t.Errorf("Ipdom(entry) = %v, want %v", f.Ipdom(entry), step.want)
		}
	}
}

func TestRecoverAndRangeOverFunc(t *testing.T) {
	fn := withBody(`defer a(); for range seq { b() }`)
	f := gossa.New(fn, nil)
	if f.Reachable(fn.Recover) || f.Dominates(fn.Blocks[0], fn.Recover) || f.Ipdom(fn.Recover) != nil {
		t.Error("the Recover block should be an unreachable exit")
	}
	if len(f.Loops())+len(gossa.New(fn.AnonFuncs[0], nil).Loops()) != 0 {
		t.Error("a range over a function should be no loop")
	}
}

func TestAnswersInBlocks(t *testing.T) {
	fn := withBody(`for c { for d { a() }; if c { b() } }`)
	f, a, b := gossa.New(fn, nil), calls(fn, "a")[0].Block(), calls(fn, "b")[0].Block()
	var readers sync.WaitGroup // the first question builds the analysis, whoever asks it
	readers.Go(func() { f.Reducible() })
	readers.Go(func() { f.Ipdom(a) })
	readers.Go(func() { f.Idom(a) })
	readers.Wait()
	inner, _ := f.InnermostLoop(a)
	outer, _ := inner.Parent()
	head, top := inner.Headers()[0], outer.Headers()[0]
	for what, holds := range map[string]bool{
		"loops":     slices.Equal(f.Loops(), []gossa.Loop[*ssa.BasicBlock]{outer, inner}) && inner.Depth() == 2 && outer.Contains(b),
		"borders":   slices.Equal(inner.Latches(), []*ssa.BasicBlock{a}) && inner.Exits()[0] == f.Idom(b) && outer.Preheader() == fn.Blocks[0],
		"tree":      f.NCA(a, b) == head && slices.Contains(f.Children(head), a),
		"frontiers": slices.Equal(f.Frontier(a), []*ssa.BasicBlock{head}) && slices.Equal(f.IteratedFrontier(b), []*ssa.BasicBlock{top}),
		"control":   slices.Equal(f.ControlledBy(b), f.Preds(b)) && slices.Contains(f.Controls(head), a),
	} {
		if !holds {
			t.Error("wrong", what)
		}
	}
}

func TestFromCFG(t *testing.T) {
	body := withBody(`a(); if c { panic(0) }; b()`).Syntax().(*ast.FuncDecl).Body
	c := gocfg.New(body, func(call *ast.CallExpr) bool { return call.Fun.(*ast.Ident).Name != "panic" })
	entry := c.Blocks[0]
	if got := gossa.FromCFG(c, nil).Ipdom(entry); got != nil {
		t.Errorf("with the panic as an exit, Ipdom(entry) = %v", got)
	}
	if got := gossa.FromCFG(c, &gossa.Options{IgnorePanics: true}).Ipdom(entry); got != entry.Succs[1] {
		t.Errorf("without it, Ipdom(entry) = %v", got)
	}
}

func TestStandardLibrary(t *testing.T) {
	testenv.Long(t)
	loaded, err := packages.Load(&packages.Config{Mode: packages.LoadAllSyntax}, "std")
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatal("cannot load the standard library:", err)
	}
	prog, _ := ssautil.AllPackages(loaded, 0)
	prog.Build()
	checked := 0
	check := func(fn *ssa.Function) {
		f := gossa.New(fn, nil)
		for _, b := range fn.Blocks {
			if f.Idom(b) != b.Idom() {
				t.Fatalf("%s: Idom(%v) = %v, but go/ssa says %v", fn, b, f.Idom(b), b.Idom())
			}
		}
		checked++
	}
	for fn := range ssautil.AllFunctions(prog) {
		check(fn)
	}
	// AllFunctions misses the methods that nothing refers to.
	for _, pkg := range loaded {
		for _, object := range pkg.TypesInfo.Defs {
			if declared, ok := object.(*types.Func); ok && prog.FuncValue(declared) != nil {
				for work := []*ssa.Function{prog.FuncValue(declared)}; len(work) > 0; work = append(work[1:], work[0].AnonFuncs...) {
					check(work[0])
				}
			}
		}
	}
	if checked < 40_000 {
		t.Errorf("only %d functions were checked", checked)
	}
	for name, want := range map[string]bool{"Fatalf": true, "Printf": false} {
		if gossa.NeverReturns(prog.ImportedPackage("log").Func(name).Object().(*types.Func)) != want {
			t.Errorf("NeverReturns(log.%s) is not %v", name, want)
		}
	}
}
