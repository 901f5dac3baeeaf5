// Command tutorial is the program of docs/tutorial.md. It gives a small IR of its
// own a dominator tree, puts it into SSA form, folds its constants and branches, and
// compiles it to WebAssembly. With -wat it prints only that.
package main

import (
	"flag"
	"fmt"
	"io"
	"os"
)

func main() {
	onlyWasm := flag.Bool("wat", false, "print only the WebAssembly")
	flag.Parse()
	if *onlyWasm {
		run(io.Discard, os.Stdout)
	} else {
		run(os.Stdout, os.Stdout)
	}
}

func sample() *Func {
	entry := &Block{Name: "entry", Code: []*Instr{
		{Dest: "n", Op: "param"},
		{Dest: "skip", Op: "const", Const: 0},
		{Dest: "step", Op: "const", Const: 1},
		{Dest: "a", Op: "const", Const: 0},
		{Dest: "b", Op: "const", Const: 1},
	}}
	test := &Block{Name: "test", Code: []*Instr{{Op: "if", Reads: []string{"n"}}}}
	body := &Block{Name: "body", Code: []*Instr{
		{Dest: "sum", Op: "add", Reads: []string{"a", "b"}},
		{Dest: "a", Op: "move", Reads: []string{"b"}},
		{Dest: "b", Op: "move", Reads: []string{"sum"}},
		{Dest: "n", Op: "sub", Reads: []string{"n", "step"}},
		{Op: "if", Reads: []string{"skip"}},
	}}
	faster := &Block{Name: "faster", Code: []*Instr{
		{Dest: "step", Op: "add", Reads: []string{"step", "step"}},
		{Dest: "skip", Op: "move", Reads: []string{"n"}},
	}}
	exit := &Block{Name: "exit", Code: []*Instr{{Op: "return", Reads: []string{"a"}}}}

	entry.Succs = []*Block{test}
	test.Succs = []*Block{body, exit}
	body.Succs = []*Block{faster, test}
	faster.Succs = []*Block{test}
	return newFunc(entry, test, body, faster, exit)
}

func run(w, wasm io.Writer) {
	f := sample()
	f.printDominators(w)
	fmt.Fprintln(w)

	f.toSSA("n", "skip", "step", "a", "b", "sum")
	f.print(w)
	fmt.Fprintln(w)

	f.foldConstants()
	f.print(w)
	fmt.Fprintln(w)

	f.writeWasm(wasm)
}
