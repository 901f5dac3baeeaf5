package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/study"
	"github.com/idom-go/idom/internal/study/trace"
	"github.com/idom-go/idom/internal/textfile"
	"github.com/idom-go/idom/ssa/llvm"
)

// studySuite measures the paper's Table 1 again, with columns for local and LLVM.
func studySuite(w *workspace) {
	if !w.hasGraphs() {
		return
	}
	peer := study.Contestant{Name: "LLVM 22", Run: func(t *trace.Trace) (float64, []uint32) {
		r := replay(w.peer, w.save("study", t))[0]
		return r.Seconds, []uint32{r.Hash}
	}}
	s := study.Study{Contestants: append(must(study.Contestants(study.PaperAlgorithms)), peer), Seeds: 10, Patience: 2 * time.Second}
	var tables []study.Table
	measure := func(name string, g *cfg.Graph, edges []cfg.Edge) {
		table := must(s.Run(name, g, edges))
		tables = append(tables, table)
		fmt.Printf("%s\n\n", table.Title())
		cells := table.Cells()
		header(cells[0]...)
		for _, line := range cells[1:] {
			row(line...)
		}
		fmt.Println()
	}
	f := largestFunction(filepath.Join(w.corpus, "lexer.ll"))
	measure("the largest function of lexer.ll", f.Graph(), slices.Collect(f.Graph().Edges()))
	for _, file := range append([]string{"foodweb-baydry.konect"}, largeGraphs...) {
		g := w.readGraph(file)
		measure(stem(file), g.CFG, g.Edges)
	}
	must(0, textfile.Replace(w.path("study.svg"), func(out io.Writer) error { return study.WritePlot(out, tables) }))
	fmt.Println("The plot is", w.path("study.svg"))
}

func largestFunction(path string) *llvm.Func {
	funcs := must(llvm.Parse(path, must(os.ReadFile(path)))).Funcs()
	return slices.MaxFunc(funcs, func(a, b *llvm.Func) int { return a.NumBlocks() - b.NumBlocks() })
}
