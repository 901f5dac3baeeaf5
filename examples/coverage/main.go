// Coverage makes a program count the runs of its blocks.
//
//	go run ./examples/coverage prog.ll > counted.ll
//	clang counted.ll -o prog
//
// When the program exits, it prints a line for each block on standard error: the
// count, the function and the block, as the input names them.
//
//	11 @main %loop
//
// It prints with POSIX's dprintf. A program that ends by a signal or by _exit prints nothing.
package main

import (
	"fmt"
	"io"
	"os"

	"github.com/idom-go/idom/ssa/llvm"
)

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: coverage IN.ll > out.ll")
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
	m, err := llvm.Parse(path, src)
	if err != nil {
		return err
	}
	for _, warning := range m.Warnings() { // these functions stay as they are
		fmt.Fprintln(os.Stderr, "not counted:", warning)
	}
	if err := instrument(m); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	m.VerifyOnWrite = true
	_, err = m.WriteTo(w)
	return err
}
