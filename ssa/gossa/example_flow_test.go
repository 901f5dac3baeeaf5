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

const walkSource = `package p

func walk(p *int, more func() bool) {
	for more() {
		write(*p)
		if *p == 0 {
			p = nil
		}
	}
}

func write(int) {}`

// This finds the values that may be nil since nil was assigned, and shows how.
func ExampleWitness() {
	fn := build(walkSource).Func("walk")
	f, load := gossa.New(fn, nil), calls(fn, "write")[0].(*ssa.Call).Call.Args[0].(*ssa.UnOp)

	type set = map[ssa.Value]bool
	mayBeNil := gossa.Problem[set]{
		Lattice: flow.Lattice[set]{
			Equal: maps.Equal[set, set],
			Join: func(a, b set) set {
				either := set{}
				maps.Copy(either, a)
				maps.Copy(either, b)
				return either
			},
		},
		Start: set{},
		Edge: func(e gossa.Edge, before set) (set, bool) {
			tested := maps.Clone(before)
			if test, ok := e.Cond.(*ssa.BinOp); ok && isNil(test.Y) && e.Outcome == (test.Op == token.NEQ) {
				delete(tested, test.X)
			}
			after := maps.Clone(tested) // the phis all read before any of them writes
			for _, instr := range e.To.Instrs {
				if phi, ok := instr.(*ssa.Phi); ok {
					delete(after, phi) // forget the last time round
					if isNil(e.Input(phi)) || tested[e.Input(phi)] {
						after[phi] = true
					}
				}
			}
			return after, true
		},
	}
	if gossa.Forward(f, mayBeNil).Before(load)[load.X] {
		fmt.Println(gossa.Witness(f, mayBeNil, load, func(s set) bool { return s[load.X] }))
	}
	// Output: more(): true (line 4), *p == 0: true (line 6), more(): true (line 4), here (line 5)
}

func isNil(v ssa.Value) bool {
	c, ok := v.(*ssa.Const)
	return ok && c.IsNil()
}

func ExampleFunc_Code() {
	fn := build(saveSource).Func("save")
	f, done, p := gossa.New(fn, nil), calls(fn, "done")[0], fn.Params[0]

	live := idomssa.FindLiveSets(f.DomTree(), f.Code())
	fmt.Println(len(live.Out(f.ID(fn.Blocks[0]))), f.IsLive(p, done))
	// Output: 2 false
}
