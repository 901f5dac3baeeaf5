package main

import (
	"fmt"
	"io"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
)

// An Instr is an instruction, and in SSA form also the value that it makes.
type Instr struct {
	Op    string   // const, read, add, half, if, return, phi or undef
	Const int      // the value of a const
	Dest  string   // the variable that it assigns, if any
	Reads []string // the variables that it reads

	// These are set in SSA form.
	Name     string
	Args     []*Instr          // the value of each of Reads
	Incoming map[*Block]*Instr // a phi's value for each predecessor
}

// A Block that ends in an "if" has two successors, and takes the first unless
// the condition is zero.
type Block struct {
	Name  string
	Code  []*Instr // phis come first
	Succs []*Block
}

// A Func has the IR's blocks and idom's view of them.
type Func struct {
	Blocks []*Block // the first is the entry
	graph  *cfg.Graph
	index  *cfg.Index[*Block]
	tree   *dom.Tree
}

func newFunc(blocks ...*Block) *Func {
	graph, index := cfg.From(blocks, func(b *Block) []*Block { return b.Succs })
	return &Func{Blocks: blocks, graph: graph, index: index, tree: dom.New(graph)}
}

func (f *Func) printDominators(w io.Writer) {
	for _, b := range f.Blocks[1:] {
		idom := f.tree.Idom(f.index.Block(b))
		fmt.Fprintf(w, "idom(%s) = %s\n", b.Name, f.index.Value(idom).Name)
	}
}

// print writes a function that is in SSA form.
func (f *Func) print(w io.Writer) {
	for _, b := range f.Blocks {
		fmt.Fprintf(w, "%s:", b.Name)
		for _, succ := range b.Succs {
			fmt.Fprintf(w, " -> %s", succ.Name)
		}
		fmt.Fprintln(w)
		for _, in := range b.Code {
			fmt.Fprintf(w, "  %s\n", f.format(in))
		}
	}
}

func (f *Func) format(in *Instr) string {
	text := in.Op
	if in.Dest != "" {
		text = in.Name + " = " + text
	}
	if in.Op == "const" {
		text += fmt.Sprint(" ", in.Const)
	}
	for _, arg := range in.Args {
		text += " " + arg.Name
	}
	for _, pred := range f.Blocks {
		if value := in.Incoming[pred]; value != nil {
			text += fmt.Sprintf(" [%s: %s]", pred.Name, value.Name)
		}
	}
	return text
}
