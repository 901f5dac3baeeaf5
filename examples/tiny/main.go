// Tiny compiles a small language to LLVM IR, with line tables and local variables.
//
//	go run ./examples/tiny examples/tiny/testdata/gcd.tiny > gcd.ll
//	clang -Wno-override-module gcd.ll -o gcd
//
// It has no syntax tree: each method that parses a construct also builds its IR.
// docs/front-end.md gives the grammar and walks through the code.
package main

import (
	"fmt"
	"io"
	"os"
)

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: tiny PROGRAM.tiny > out.ll")
		os.Exit(2)
	}
	if err := run(os.Stdout, os.Args[1]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(w io.Writer, path string) error {
	src, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	m, err := compile(path, string(src))
	if err != nil {
		return err
	}
	_, err = m.WriteTo(w) // it verifies the module first
	return err
}
