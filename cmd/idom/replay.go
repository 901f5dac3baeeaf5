package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/textfile"
	"github.com/idom-go/idom/internal/trace"
)

var replayCommand = command{
	name:     "replay",
	summary:  "time a dominator algorithm on a trace of edge updates",
	operands: "TRACE",
	example:  "idom replay -algo local -verify testdata/diamond.trace",
	setup: func(flags *flag.FlagSet) func([]string) error {
		algo := flags.String("algo", "local", "the `algorithm`: local or snca")
		verify := flags.Bool("verify", false, "compare with a fresh build after every update")
		return func(operands []string) error {
			if len(operands) != 1 {
				return usagef("give one trace file, or - for standard input")
			}
			return replay(operands[0], *algo, *verify)
		}
	},
}

func replay(path, algo string, verify bool) error {
	var build func(*cfg.Graph) trace.Dominators
	switch algo {
	case "local":
		build = func(g *cfg.Graph) trace.Dominators { return dom.New(g) }
	case "snca":
		build = newRebuilder
	default:
		return usagef("unknown algorithm %q; there are local and snca", algo)
	}
	text, err := textfile.Read(path)
	if err != nil {
		return err
	}
	t, err := trace.Parse(textfile.Name(path), text)
	if err != nil {
		return err
	}
	var graph *cfg.Graph
	var after func(trace.Dominators, trace.Step) error
	if verify {
		after = func(tree trace.Dominators, _ trace.Step) error { return trace.CompareWithFresh(graph, tree) }
	}
	result, err := t.Replay(func(g *cfg.Graph) trace.Dominators { graph = g; return build(g) }, after)
	if err != nil {
		report(fmt.Errorf("%s: %w", textfile.Name(path), err))
		return errFinding
	}
	return json.NewEncoder(os.Stdout).Encode(result)
}

// A rebuilder runs Semi-NCA from scratch after every update.
type rebuilder struct{ *dom.Tree }

func newRebuilder(g *cfg.Graph) trace.Dominators {
	r := &rebuilder{}
	rebuild := func(cfg.Edit) {
		var edges []cfg.Edge
		for u := range g.Blocks() {
			for _, v := range g.Succs(u) {
				edges = append(edges, cfg.Edge{From: u, To: v})
			}
		}
		r.Tree = dom.New(cfg.New(g.Len(), g.Entry(), edges...))
	}
	rebuild(cfg.Edit{})
	g.Follow(rebuild)
	return r
}
