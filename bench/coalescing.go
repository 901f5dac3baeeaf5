package main

import (
	"fmt"
	"slices"

	"golang.org/x/tools/go/packages"
	goir "golang.org/x/tools/go/ssa"
	"golang.org/x/tools/go/ssa/ssautil"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/ssa"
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
		g, _ := cfg.From(fn.Blocks, func(b *goir.BasicBlock) []*goir.BasicBlock { return b.Succs })
		code := goCode{fn, g}
		plan := ssa.Destruct(loop.New(dom.New(g)), code)
		funcs++
		for b := range g.Blocks() {
			inputs += code.variableInputs(b)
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

// goCode shows a function of go/ssa as [ssa.Code].
type goCode struct {
	fn    *goir.Function
	graph *cfg.Graph
}

func (c goCode) AppendInstrs(dst []goir.Node, b cfg.Block) []goir.Node {
	if b == c.graph.Entry() {
		for _, param := range c.fn.Params {
			dst = append(dst, param)
		}
		for _, free := range c.fn.FreeVars {
			dst = append(dst, free)
		}
	}
	for _, in := range c.fn.Blocks[b].Instrs {
		dst = append(dst, in.(goir.Node))
	}
	return dst
}

func (c goCode) AppendOperands(dst []goir.Node, v goir.Node) []goir.Node {
	if phi, ok := v.(*goir.Phi); ok { // whose inputs follow go/ssa's order of predecessors
		for _, pred := range c.graph.Preds(cfg.Block(phi.Block().Index)) {
			dst = append(dst, phi.Edges[slices.Index(phi.Block().Preds, c.fn.Blocks[pred])].(goir.Node))
		}
		return dst
	}
	for _, operand := range v.Operands(nil) {
		if *operand != nil {
			dst = append(dst, (*operand).(goir.Node))
		}
	}
	return dst
}

func (c goCode) IsPhi(v goir.Node) bool {
	_, ok := v.(*goir.Phi)
	return ok
}

// variableInputs counts the inputs of the phis of b that are neither constants nor the addresses of symbols.
func (c goCode) variableInputs(b cfg.Block) (n int) {
	for _, in := range c.fn.Blocks[b].Instrs {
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
