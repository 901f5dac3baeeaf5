package main

import (
	"bytes"
	"flag"
	"fmt"
	"io"
	"os"
	"strings"
	"sync/atomic"

	"github.com/idom-go/idom/internal/textfile"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass"
)

var optCommand = command{
	name:     "opt",
	summary:  "run passes on LLVM IR",
	operands: "[FILE.ll]",
	example:  "idom opt -passes=mem2reg,sccp,simplifycfg prog.ll -o out.ll",
	setup: func(flags *flag.FlagSet) func([]string) error {
		var o optFlags
		flags.StringVar(&o.passes, "passes", "", "the `list` of passes to run, with commas between them")
		flags.StringVar(&o.passes, "p", "", "the same `list` as -passes")
		flags.StringVar(&o.output, "o", "-", "the output `file`, which may be the input")
		flags.Bool("S", true, "write text, which is the only format")
		flags.BoolVar(&o.noOutput, "disable-output", false, "run the passes but write nothing")
		flags.BoolVar(&o.verifyEach, "verify-each", false, "verify each function and its live analyses after every pass")
		flags.BoolVar(&o.stats, "stats", false, "report the time and the changes of each pass on standard error")
		flags.IntVar(&o.workers, "j", 0, "work on `N` functions at once (default: one for each CPU)")
		flags.BoolVar(&o.list, "list", false, "describe the passes and stop")
		return o.run
	},
}

type optFlags struct {
	passes, output                    string
	noOutput, verifyEach, stats, list bool
	workers                           int
}

func (o *optFlags) run(operands []string) error {
	input := "-"
	switch {
	case o.list:
		for _, p := range pass.List() {
			fmt.Printf("%-17s %s\n", p.Name, p.Summary)
		}
		return nil
	case len(operands) > 1:
		return usagef("give one input file; the output file goes after -o")
	case o.workers < 0:
		return usagef("-j cannot be negative")
	case o.output == "":
		return usagef("-o needs a file name, or - for standard output")
	case len(operands) == 1:
		input = operands[0]
	}
	pipeline, err := pass.Parse(o.passes)
	if err != nil {
		return usageError(err.Error())
	}
	pipeline.VerifyEach, pipeline.Timed = o.verifyEach, o.stats
	src, err := readTuned(input)
	if err != nil {
		return err
	}
	var skipped atomic.Int64
	err = o.write(len(src), func(w io.Writer) error {
		opts := llvm.Options{Workers: o.workers, ReuseMemory: true, Warn: func(warning *llvm.Error) { complain(warning) }}
		return llvm.Transform(w, textfile.Name(input), src, opts, func(f *llvm.Func) error {
			if f.Attrs().Has(llvm.OptNone) {
				skipped.Add(1)
			}
			return pipeline.Run(f)
		})
	})
	if n := skipped.Load(); err == nil && n > 0 && strings.TrimSpace(o.passes) != "" {
		complain(optNoneNote(textfile.Name(input), n))
	}
	for _, warning := range pipeline.Warnings() {
		complain(warning)
	}
	if err == nil && o.stats {
		err = pipeline.WriteStats(os.Stderr)
	}
	return err
}

func optNoneNote(file string, skipped int64) error {
	subject := fmt.Sprint(skipped, " functions are")
	if skipped == 1 {
		subject = "1 function is"
	}
	return fmt.Errorf("%s: note: %s marked optnone and left alone; clang -O0 marks every function unless it is given -Xclang -disable-O0-optnone", file, subject)
}

// write delivers all that transform produces, or nothing if it fails.
func (o *optFlags) write(sizeHint int, transform func(io.Writer) error) error {
	switch {
	case o.noOutput:
		return transform(nil)
	case o.output != "-":
		return textfile.Replace(o.output, transform)
	}
	// The next program in a pipe could take half a module for a whole one.
	held := bytes.NewBuffer(make([]byte, 0, sizeHint))
	if err := transform(held); err != nil {
		return err
	}
	if _, err := held.WriteTo(os.Stdout); err != nil {
		return fmt.Errorf("idom opt: %w", err)
	}
	return nil
}
