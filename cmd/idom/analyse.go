package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"os"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/cmd/idom/internal/input"
	"github.com/idom-go/idom/cmd/idom/internal/report"
)

var (
	domCommand     = analysisCommand("dom", "print dominator trees", report.Dominators)
	postdomCommand = analysisCommand("postdom", "print post-dominator trees", report.PostDominators)
	dfCommand      = analysisCommand("df", "print dominance frontiers", report.Frontiers)
	cdgCommand     = analysisCommand("cdg", "print control dependence", report.ControlDependence)
	loopsCommand   = analysisCommand("loops", "print loop forests", report.Loops)
)

func analysisCommand(name, summary string, analyse func(*cfg.Graph) report.Report) command {
	return command{
		name: name, summary: summary, operands: "INPUT...",
		example: "idom " + name + " -func collatz testdata/sample.ll",
		setup: func(flags *flag.FlagSet) func([]string) error {
			in, asJSON := declareInputFlags(flags), declareJSONFlag(flags)
			return func(inputs []string) error { return printReports(in, inputs, *asJSON, analyse) }
		},
	}
}

func printReports(in *inputFlags, inputs []string, asJSON bool, analyse func(*cfg.Graph) report.Report) error {
	out := report.NewWriter(os.Stdout, asJSON)
	err := in.each(inputs, func(f *input.Func) error { return out.Write(f, analyse(f.Graph)) })
	return cmp.Or(out.Flush(), err)
}

func declareJSONFlag(flags *flag.FlagSet) *bool {
	return flags.Bool("json", false, "print JSON, one object a line")
}

var reducibleCommand = command{
	name:     "reducible",
	summary:  "find irreducible loops, and exit 1 if there are any",
	operands: "INPUT...",
	example:  "idom reducible testdata/tangle.dot",
	setup: func(flags *flag.FlagSet) func([]string) error {
		in, asJSON := declareInputFlags(flags), declareJSONFlag(flags)
		return func(inputs []string) error { return checkReducible(in, inputs, report.NewWriter(os.Stdout, *asJSON)) }
	},
}

func checkReducible(in *inputFlags, inputs []string, out *report.Writer) error {
	var funcs, irreducible, cycles int
	err := in.each(inputs, func(f *input.Func) error {
		r := report.Reducible(f.Graph)
		funcs, irreducible, cycles = funcs+1, irreducible+min(1, r.Cycles()), cycles+r.Cycles()
		return out.Write(f, r)
	})
	summary := report.Count(funcs, "function") + " checked: all reducible"
	if cycles > 0 {
		summary = fmt.Sprintf("%s checked: %d irreducible, with %s", report.Count(funcs, "function"), irreducible, report.Count(cycles, "irreducible loop"))
	}
	switch {
	case err == nil && funcs == 0:
		out.Summary("no functions to check")
	case err == nil:
		out.Summary(summary)
	case errors.Is(err, errReported) && funcs > 0:
		out.Summary(summary + "; some input could not be read")
	}
	if err == nil && cycles > 0 {
		err = errFinding
	}
	return cmp.Or(out.Flush(), err)
}
