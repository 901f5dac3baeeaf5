package main

import (
	"cmp"
	"flag"
	"fmt"
	"os"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/cmd/idom/internal/input"
	"github.com/idom-go/idom/cmd/idom/internal/report"
)

var cutsCommand = command{
	name:     "cuts",
	summary:  "print strong articulation points and strong bridges",
	operands: "INPUT...",
	example:  "idom cuts -subgraph top testdata/tangle.dot",
	setup: func(flags *flag.FlagSet) func([]string) error {
		in, asJSON := declareInputFlags(flags), declareJSONFlag(flags)
		all := flags.Bool("all", false, "take in the components that the entry cannot reach")
		subgraph := flags.String("subgraph", "", "also print the largest 2-edge-connected subgraph that holds this `vertex`")
		return func(inputs []string) error {
			out := report.NewWriter(os.Stdout, *asJSON)
			err := in.each(inputs, func(f *input.Func) error {
				around, err := blockNamed(f, *subgraph)
				if err != nil {
					return err
				}
				return out.Write(f, report.Cuts(f.Graph, *all, around))
			})
			return cmp.Or(out.Flush(), err)
		}
	},
}

// blockNamed returns the block of f with the given name or label, or None for no name.
func blockNamed(f *input.Func, name string) (cfg.Block, error) {
	if name == "" {
		return cfg.None, nil
	}
	for _, nameOf := range []func(cfg.Block) string{f.BlockName, f.BlockLabel} {
		for b := range f.Graph.Blocks() {
			if nameOf(b) == name {
				return b, nil
			}
		}
	}
	return cfg.None, fmt.Errorf("%s: %s has no vertex %q", f.Position(), f.Title(), name)
}
