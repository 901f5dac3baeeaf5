// Tiny compiles a small language to LLVM IR, with line tables and local variables.
//
//	go run ./examples/tiny -run examples/tiny/testdata/gcd.tiny
//	go run ./examples/tiny examples/tiny/testdata/gcd.tiny > gcd.ll
//	clang -Wno-override-module gcd.ll -o gcd
//
// It has no syntax tree: each method that parses a construct also builds its IR.
// docs/front-end.md gives the grammar and walks through the code.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"os"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp"
	"github.com/idom-go/idom/ssa/llvm/pass"
)

func main() {
	runs := flag.Bool("run", false, "optimise the program and interpret it, and do not print it")
	flag.Parse()
	if flag.NArg() != 1 {
		fmt.Fprintln(os.Stderr, "usage: tiny PROGRAM.tiny > out.ll\n       tiny -run PROGRAM.tiny")
		os.Exit(2)
	}
	m, err := load(flag.Arg(0))
	status := 0
	if err == nil && *runs {
		status, err = execute(m, os.Stdout, os.Stderr)
	} else if err == nil {
		_, err = m.WriteTo(os.Stdout) // it verifies the module first
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		status = 1
	}
	os.Exit(status)
}

func load(path string) (*llvm.Module, error) {
	src, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return compile(path, string(src))
}

func execute(m *llvm.Module, stdout, stderr io.Writer) (status int, err error) {
	pipeline, err := pass.Parse("default<O2>")
	if err != nil {
		return 0, err
	}
	if err := pipeline.RunModule(m); err != nil {
		return 0, err
	}
	machine, err := interp.New(m, interp.Options{Stdout: stdout, Stderr: stderr})
	if err != nil {
		return 0, err
	}
	return machine.Main(context.Background())
}
