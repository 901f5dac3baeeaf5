// Command tutorial is the program of docs/tutorial.md. It gives a small IR of
// its own a dominator tree, puts it into SSA form, and folds its branches while
// idom says which phis are no longer needed.
package main

import (
	"fmt"
	"io"
	"os"
)

func main() { run(os.Stdout) }

func sample() *Func {
	entry := &Block{Name: "entry", Code: []*Instr{
		{Dest: "debug", Op: "const", Const: 0},
		{Dest: "level", Op: "const", Const: 0},
		{Dest: "x", Op: "read"},
		{Op: "if", Reads: []string{"debug"}},
	}}
	verbose := &Block{Name: "verbose", Code: []*Instr{{Dest: "level", Op: "const", Const: 1}}}
	check := &Block{Name: "check", Code: []*Instr{{Op: "if", Reads: []string{"level"}}}}
	adjust := &Block{Name: "adjust", Code: []*Instr{{Dest: "x", Op: "add", Reads: []string{"x", "level"}}}}
	loop := &Block{Name: "loop", Code: []*Instr{
		{Dest: "x", Op: "half", Reads: []string{"x"}},
		{Op: "if", Reads: []string{"x"}},
	}}
	exit := &Block{Name: "exit", Code: []*Instr{{Op: "return", Reads: []string{"x"}}}}

	entry.Succs = []*Block{verbose, check}
	verbose.Succs = []*Block{check}
	check.Succs = []*Block{adjust, loop}
	adjust.Succs = []*Block{loop}
	loop.Succs = []*Block{loop, exit}
	return newFunc(entry, verbose, check, adjust, loop, exit)
}

func run(w io.Writer) {
	f, variables := sample(), []string{"debug", "level", "x"}
	f.printDominators(w)
	fmt.Fprintln(w)

	f.toSSA(variables)
	f.print(w)
	fmt.Fprintln(w)

	f.foldBranches(variables, w)
	fmt.Fprintln(w)
	f.print(w)
}
