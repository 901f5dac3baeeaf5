package main

import (
	"fmt"

	"golang.org/x/tools/go/packages"
	goir "golang.org/x/tools/go/ssa"
	"golang.org/x/tools/go/ssa/ssautil"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/ssa"
	"github.com/idom-go/idom/ssa/gossa"
)

// coalescingTable takes each function of Go's standard library out of SSA form.
func coalescingTable() {
	prog, _ := ssautil.Packages(must(packages.Load(&packages.Config{Mode: packages.LoadAllSyntax}, "std")), 0)
	prog.Build()
	var funcs, inputs, copies int
	for fn := range ssautil.AllFunctions(prog) {
		if fn.Blocks == nil {
			continue
		}
		f := gossa.New(fn, nil)
		g, plan := f.CFG(), ssa.Destruct(f.LoopForest(), f.Code())
		funcs++
		for b := range g.Blocks() {
			inputs += variableInputs(f.Block(b))
			for i := range g.Succs(b) {
				for _, c := range plan.Copies(cfg.Arc{From: b, Index: i}) {
					if c.From != ssa.NoVar {
						copies++
					}
				}
			}
		}
	}
	header("Functions of `std`", "Inputs of phis, constants aside", "Copies", "Share")
	row(fmt.Sprint(funcs), fmt.Sprint(inputs), fmt.Sprint(copies), fmt.Sprintf("%.1f%%", 100*float64(copies)/float64(inputs)))
}

// variableInputs counts the inputs of the phis of b that are neither constants nor the addresses of symbols.
func variableInputs(b *goir.BasicBlock) (n int) {
	for _, in := range b.Instrs {
		if phi, ok := in.(*goir.Phi); ok {
			for _, input := range phi.Edges {
				switch input.(type) {
				case goir.Instruction, *goir.Parameter, *goir.FreeVar:
					n++
				}
			}
		}
	}
	return n
}
