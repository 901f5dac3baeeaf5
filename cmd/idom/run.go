package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/idom-go/idom/cmd/idom/internal/bitcode"
	"github.com/idom-go/idom/internal/textfile"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/interp"
)

// The statuses of a program that idom has stopped are those of sysexits.h.
const (
	statusUnavailable = 69
	statusUndefined   = 70
)

// An exitStatus ends a command that has said all that it has to.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprint("exit status ", int(s)) }

var runCommand = command{
	name:     "run",
	summary:  "interpret LLVM IR, and stop at undefined behaviour",
	operands: "FILE.ll... [-- ARGUMENT...]",
	example:  "idom run prog.ll -- first second",
	rewrite:  keepDashes,
	setup: func(flags *flag.FlagSet) func([]string) error {
		opts := interp.Options{Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr}
		flags.Int64Var(&opts.Steps, "steps", 0, "stop after about `N` instructions (default: never)")
		return func(operands []string) error { return runProgram(operands, opts) }
	},
}

// keepDashes doubles the "--", so that one is left among the operands to show where the files end.
func keepDashes(_ *flag.FlagSet, args []string) ([]string, error) {
	if i := slices.Index(args, "--"); i >= 0 {
		return slices.Insert(slices.Clone(args), i, "--"), nil
	}
	return args, nil
}

func runProgram(operands []string, opts interp.Options) error {
	paths, args := operands, []string(nil)
	if i := slices.Index(operands, "--"); i >= 0 {
		paths, args = operands[:i], operands[i+1:]
	}
	switch {
	case len(paths) == 0:
		return usagef("give one or more .ll files, or - for standard input")
	case opts.Steps < 0:
		return usagef("-steps cannot be negative")
	}
	if os.Getenv("GOGC") == "" {
		const percent = 300 // most of what a program allocates stays, so the collector would find little
		debug.SetGCPercent(percent)
	}
	m, err := openProgram(paths)
	if err != nil {
		return err
	}
	machine, err := interp.New(m, opts)
	if err != nil {
		return err
	}
	status, err := machine.Main(context.Background(), append([]string{strings.TrimSuffix(paths[0], ".ll")}, args...)...)
	stopped, isStopped := errors.AsType[*interp.Error](err)
	switch {
	case err == nil:
		return exitStatus(status & 0xff)
	case !isStopped:
		return err
	}
	complain(err)
	if stopped.Kind == interp.Undefined || stopped.Kind == interp.Indeterminate {
		return exitStatus(statusUndefined)
	}
	return exitStatus(statusUnavailable)
}

// openProgram leaves one file unlinked, so that a message has its lines.
func openProgram(paths []string) (*llvm.Module, error) {
	if len(paths) == 1 {
		src, err := bitcode.Read(paths[0])
		if err != nil {
			return nil, err
		}
		return llvm.Open(textfile.Name(paths[0]), src)
	}
	return linkFiles(paths)
}
