package gossa_test

import (
	"fmt"
	"go/token"
	"maps"

	"golang.org/x/tools/go/ssa"

	"github.com/idom-go/idom/dom/flow"
	idomssa "github.com/idom-go/idom/ssa"
	"github.com/idom-go/idom/ssa/gossa"
)

const saveSource = `package p
func save(p *int, dry bool) {
	open()
	if p == nil {
		return
	}
	if !dry {
		write(*p)
	}
	done()
}
func open()     {}
func write(int) {}
func done()     {}`

func ExampleFunc_PathToExit() {
	fn := build(saveSource).Func("save")
	f, open, done := gossa.New(fn, nil), calls(fn, "open")[0], calls(fn, "done")[0]

	avoid := gossa.Avoid{Instr: func(instr ssa.Instruction) bool { return instr == done }}
	if path := f.PathToExit(open, avoid); path != nil {
		fmt.Println(path)
	}
	// Output: p == nil: true (line 4), return (line 5)
}

func ExampleFunc_Guards() {
	fn := build(saveSource).Func("save")
	f, write := gossa.New(fn, nil), calls(fn, "write")[0]

	for _, guard := range f.Guards(write) {
		fmt.Println(fn.Prog.Fset.Position(guard.Pos()), guard)
	}
	// Output:
	// p.go:7:6 dry: false
	// p.go:4:5 p == nil: false
}

// This finds the values that a test has shown not to be nil.
func ExampleForward() {
	fn := build(saveSource).Func("save")
	f, open, write, p := gossa.New(fn, nil), calls(fn, "open")[0], calls(fn, "write")[0], fn.Params[0]

	type set = map[ssa.Value]bool // nil is Bottom, and stands for all values
	notNil := gossa.Forward(f, gossa.Problem[set]{
		Lattice: flow.Lattice[set]{
			Join:  intersect,
			Equal: func(a, b set) bool { return (a == nil) == (b == nil) && maps.Equal(a, b) },
		},
		Start: set{},
		Edge: func(e gossa.Edge, known set) (set, bool) {
			if test, ok := e.Cond.(*ssa.BinOp); ok && isNil(test.Y) && e.Outcome == (test.Op == token.NEQ) {
				known = maps.Clone(known)
				known[test.X] = true
			}
			return known, true
		},
	})
	fmt.Println(notNil.Before(open)[p], notNil.Before(write)[p])
	// Output: false true
}

func isNil(v ssa.Value) bool {
	c, ok := v.(*ssa.Const)
	return ok && c.IsNil()
}

func intersect(a, b map[ssa.Value]bool) map[ssa.Value]bool {
	if a == nil {
		return b
	}
	both := maps.Clone(a)
	maps.DeleteFunc(both, func(v ssa.Value, _ bool) bool { return b != nil && !b[v] })
	return both
}

func ExampleFunc_Code() {
	fn := build(saveSource).Func("save")
	f, done, p := gossa.New(fn, nil), calls(fn, "done")[0], fn.Params[0]

	live := idomssa.FindLiveSets(f.DomTree(), f.Code())
	fmt.Println(len(live.Out(f.ID(fn.Blocks[0]))), f.IsLive(p, done))
	// Output: 2 false
}
