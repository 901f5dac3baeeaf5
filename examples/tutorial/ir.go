package main

import (
	"fmt"
	"io"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
)

// An Instr is an instruction, and in SSA form also the value that it makes.
type Instr struct {
	Op    string   // param, const, move, add, sub, if, return or phi
	Const int32    // the value of a const
	Dest  string   // the variable that it assigns, if any
	Reads []string // the variables that it reads

	// These are set in SSA form.
	Name string
	Args []*Instr // the value of each of Reads, or the inputs of a phi
}

// A Block that ends in an "if" has two successors, and takes the first unless
// the condition is zero.
type Block struct {
	Name  string
	Code  []*Instr // phis come first
	Succs []*Block // as first built; then the graph has them
}

// A Func has the IR's blocks and idom's view of them.
type Func struct {
	graph *cfg.Graph
	index *cfg.Index[*Block]
	tree  *dom.Tree
}

func newFunc(blocks ...*Block) *Func {
	graph, index := cfg.From(blocks, func(b *Block) []*Block { return b.Succs })
	return &Func{graph: graph, index: index, tree: dom.New(graph)}
}

func (f *Func) printDominators(w io.Writer) {
	for b := range f.graph.Blocks() {
		if idom := f.tree.Idom(b); idom != cfg.None {
			fmt.Fprintf(w, "idom(%s) = %s\n", f.index.Value(b).Name, f.index.Value(idom).Name)
		}
	}
}

// print writes a function that is in SSA form.
func (f *Func) print(w io.Writer) {
	for b := range f.graph.Blocks() {
		fmt.Fprintf(w, "%s:", f.index.Value(b).Name)
		for _, succ := range f.graph.Succs(b) {
			fmt.Fprintf(w, " -> %s", f.index.Value(succ).Name)
		}
		fmt.Fprintln(w)
		for _, in := range f.index.Value(b).Code {
			fmt.Fprintf(w, "  %s\n", in.format())
		}
	}
}

func (in *Instr) format() string {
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
	return text
}
