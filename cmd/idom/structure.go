package main

import (
	"errors"
	"flag"
	"fmt"
	"os"

	"github.com/idom-go/idom/cmd/idom/internal/input"
	"github.com/idom-go/idom/cmd/idom/internal/report"
	"github.com/idom-go/idom/cmd/idom/internal/wat"
)

var structureCommand = command{
	name:     "structure",
	summary:  "print functions as nested loops and branches, or as WebAssembly",
	operands: "INPUT...",
	example:  "idom structure -func collatz testdata/sample.ll",
	setup: func(flags *flag.FlagSet) func([]string) error {
		in, asJSON := declareInputFlags(flags), declareJSONFlag(flags)
		asWat := flags.Bool("wat", false, "print one WebAssembly text module")
		return func(inputs []string) error {
			switch {
			case *asWat && *asJSON:
				return usagef("give -json or -wat, not both")
			case *asWat:
				return printWat(in, inputs)
			}
			return printReports(in, inputs, *asJSON, report.Structure)
		}
	},
}

// printWat prints a whole module of what could be read, though the rest still fails the command.
func printWat(in *inputFlags, inputs []string) error {
	module := wat.NewModule(os.Stdout)
	unread := in.each(inputs, func(f *input.Func) error {
		if export := module.Add(f.Name, report.StepsOf(f.Graph)); export != f.Name {
			complain(fmt.Errorf("%s: note: %s is exported as %s, since exports need distinct names in UTF-8", f.Position(), f.Name, export))
		}
		return nil
	})
	if unread != nil && !errors.Is(unread, errReported) {
		return unread
	}
	if err := module.Close(); err != nil {
		return fmt.Errorf("idom structure: %w", err)
	}
	return unread
}
