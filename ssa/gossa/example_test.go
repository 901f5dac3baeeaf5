package gossa_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/idom-go/idom/ssa/gossa"
)

// calls returns the calls in fn of the function or method with the given name.
func calls(fn *ssa.Function, name string) (found []ssa.Instruction) {
	for _, b := range fn.Blocks {
		for _, instr := range b.Instrs {
			if call, ok := instr.(*ssa.Call); ok && call.Call.StaticCallee() != nil && call.Call.StaticCallee().Name() == name {
				found = append(found, call)
			}
		}
	}
	return found
}

// What would always run, if this branch were never taken?
func ExampleGraph_RemoveEdge() {
	fn := build(`package p
		func work() {}
		func f(skip bool) { if skip { return }; work() }`).Func("f")
	graph, entry, work := gossa.New(fn, nil), fn.Blocks[0], calls(fn, "work")[0].Block()
	fmt.Println(graph.PostDominates(work, entry))
	graph.RemoveEdge(entry, entry.Succs[0])
	fmt.Println(graph.PostDominates(work, entry))
	// Output:
	// false
	// true
}

func ExampleWhy() {
	const src = `package p

func f(names []string, quiet bool) {
	for _, name := range names {
		if quiet || name == "" {
			continue
		}
		println(name)
	}
}`
	fset := token.NewFileSet()
	file, _ := parser.ParseFile(fset, "p.go", src, 0)
	info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}, Uses: map[*ast.Ident]types.Object{}}
	if _, err := new(types.Config).Check("p", fset, []*ast.File{file}, info); err != nil {
		panic(err)
	}
	// An analyzer has pass.Fset, pass.Files and pass.TypesInfo.
	for _, c := range gossa.Why(fset, file, info, fset.File(file.Pos()).LineStart(8), nil).Conditions {
		fmt.Printf("%s: %s: %s\n", fset.Position(c.Node.Pos()), c.Text, c.Outcome)
	}
	// Output:
	// p.go:5:15: name == "": false
	// p.go:5:6: quiet: false
	// p.go:4:2: range names: true
}
