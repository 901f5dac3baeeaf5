package main

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/study/trace"
	"github.com/idom-go/idom/internal/test/graphgen"
	"github.com/idom-go/idom/internal/textfile"
)

// The limit that docs/graph-files.md states.
const limitVertices, limitEdges = 1_000_000, 2_000_000

// limitSuite runs each command on graphs at the limit, under a cap of 4 GB on address space.
// A command that runs out ends the suite.
func limitSuite(w *workspace) {
	nest, _ := graphgen.Shape("nest", limitVertices)
	ladder, _ := graphgen.Shape("ladder", limitVertices)
	header("Graph", "Commands", "The hungriest", "MiB")
	// The frontiers of the first two have too many members to print.
	w.runCapped("loops within loops", graphgen.Edges(nest))
	w.runCapped("random", randomEdges())
	w.runCapped("a ladder", graphgen.Edges(ladder), "df -json", "cdg -json")
}

func randomEdges() (edges []cfg.Edge) {
	rng := rand.New(rand.NewPCG(1, 0))
	for v := cfg.Block(1); v < limitVertices; v++ {
		edges = append(edges, cfg.Edge{From: cfg.Block(rng.Int32N(int32(v))), To: v})
	}
	for len(edges) < limitEdges {
		edges = append(edges, cfg.Edge{From: cfg.Block(rng.IntN(limitVertices)), To: cfg.Block(rng.IntN(limitVertices))})
	}
	return edges
}

func (w *workspace) runCapped(name string, edges []cfg.Edge, more ...string) {
	list := w.path("limit.txt")
	must(0, textfile.Replace(list, func(file io.Writer) error {
		out := bufio.NewWriter(file)
		for _, e := range edges {
			fmt.Fprintln(out, e.From, e.To)
		}
		return out.Flush()
	}))
	flip := []trace.Step{{Kind: trace.Insert, V: limitVertices / 3}, {Kind: trace.Delete, V: limitVertices / 3}}
	inputs := map[string]string{"replay -with postdom,loops -vars 10": w.save("limit", &trace.Trace{Vertices: limitVertices, Edges: edges, Steps: flip})}
	for _, command := range append(more, "dom", "postdom -json", "loops -json", "reducible", "cuts -json", "structure", "structure -json", "structure -wat", "view -show dom -o "+w.path("limit.dot")) {
		inputs[command] = "-entry 0 " + list
	}
	hungriest, most := "", 0.0
	for command, input := range inputs {
		// Status 1 is a finding of reducible's.
		script := fmt.Sprintf(`ulimit -v 4000000; "$0" %s %s > /dev/null; [ $? -le 1 ]`, command, input)
		if mib := w.peakMiB([]string{"sh", "-c", script, w.idom}); mib > most {
			hungriest, most = command, mib
		}
	}
	row(name, fmt.Sprint(len(inputs)), "`"+hungriest+"`", figure(most))
}
