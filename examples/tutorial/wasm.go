package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/dom/structure"
	"github.com/idom-go/idom/ssa"
)

// A generator writes the text form of WebAssembly.
type generator struct {
	*Func
	plan  *ssa.Plan[*Instr]
	out   io.Writer
	depth int
}

func (f *Func) writeWasm(out io.Writer) {
	forest := loop.New(f.tree)
	defer forest.Close()
	g := &generator{Func: f, plan: ssa.Destruct(forest, f), out: out}
	g.open(`(module (func $f (export "f") (param $arg i32) (result i32)`)
	var locals []string
	for v := range g.plan.NumVars() {
		locals = append(locals, fmt.Sprintf("(local $v%d i32)", v))
	}
	for d := range structure.Plan(forest) {
		locals = append(locals, fmt.Sprintf("(local $next%d i32)", d))
	}
	g.line("(local $case i32) %s", strings.Join(locals, " "))
	for _, s := range structure.Build(forest) {
		g.step(s)
	}
	g.close(`unreachable) (func (export "f(10)") (result i32) (call $f (i32.const 10))))`)
}

func (g *generator) read(v *Instr) string {
	if x := g.plan.Var(v); x != ssa.NoVar {
		return fmt.Sprintf("(local.get $v%d)", x)
	}
	return fmt.Sprintf("(i32.const %d)", v.Const)
}

func (g *generator) instr(in *Instr) {
	switch x := g.plan.Var(in); {
	case in.Op == "if", in.Op == "return":
		g.line("%s", g.read(in.Args[0]))
	case in.Op == "phi", x == ssa.NoVar: // nothing reads the latter
	case in.Op == "param":
		g.line("(local.set $v%d (local.get $arg))", x)
	case in.Op == "const":
		g.line("(local.set $v%d (i32.const %d))", x, in.Const)
	default:
		g.line("(local.set $v%d (i32.%s %s %s))", x, in.Op, g.read(in.Args[0]), g.read(in.Args[1]))
	}
}

func (g *generator) edge(edge cfg.Arc) {
	for _, c := range g.plan.Copies(edge) {
		if c.From == ssa.NoVar {
			g.line("(local.set $v%d %s)", c.To, g.read(c.Value))
		} else {
			g.line("(local.set $v%d (local.get $v%d))", c.To, c.From)
		}
	}
}

func (g *generator) step(s structure.Step) {
	switch s.Op {
	case structure.Run:
		for _, in := range g.index.Value(s.Block).Code {
			g.instr(in)
		}
	case structure.Edge:
		g.edge(cfg.Arc{From: s.Block, Index: s.Index})
	case structure.Return:
		g.line("return")
	case structure.If:
		g.open("%s", []string{"if", "i32.eqz if"}[s.Index])
	case structure.Else:
		g.close("else")
		g.depth++
	case structure.Loop:
		g.open("block $break%d loop $continue%[1]d", s.Label)
	case structure.EndLoop:
		g.line("br $continue%d", s.Label)
		g.close("end end")
	case structure.Scope:
		g.open("block $break%d", s.Label)
	case structure.EndIf, structure.EndScope:
		g.close("end")
	case structure.Break, structure.Continue:
		g.line("br $%s%d", s.Op, s.Label)
	default:
		g.dispatch(s)
	}
}

// dispatch has the steps of an irreducible loop, whose variable says which header comes next.
func (g *generator) dispatch(s structure.Step) {
	switch s.Op {
	case structure.Set:
		g.line("(local.set $next%d (i32.const %d))", s.Variable, s.Index)
	case structure.Dispatch:
		g.line("(local.set $case (local.get $next%d))", s.Variable)
		g.open("block $cases block")
	case structure.Case:
		if s.Index > 0 {
			g.line("br $cases")
		}
		g.line("end (i32.eq (local.get $case) (i32.const %d)) if", s.Index)
	case structure.EndSwitch:
		g.close("end end")
	}
}

func (g *generator) line(format string, args ...any) {
	fmt.Fprintf(g.out, strings.Repeat("  ", g.depth)+format+"\n", args...)
}

func (g *generator) open(format string, args ...any) {
	g.line(format, args...)
	g.depth++
}

func (g *generator) close(text string) {
	g.depth--
	g.line("%s", text)
}
