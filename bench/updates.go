package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/idom-go/idom/cfg/graphfile"
	"github.com/idom-go/idom/internal/study/trace"
	"github.com/idom-go/idom/internal/test/graphgen"
)

func updateHeader(first string) {
	header(first, "idom, µs an update", "its slowest", "LLVM, µs an update", "its slowest", "Times as fast", "First build, times as fast")
}

// compare prints a row for one trace and each set of idom's flags, and returns how many times as fast the first is.
func (w *workspace) compare(label, path string, flags ...[]string) (ratios sample) {
	// LLVM's updates are long beside a look at the clock, so its runs can time each.
	commands := [][]string{{w.peer, "-slowest", path}, {w.idom, "replay", path}}
	for _, more := range flags {
		commands = append(commands, append([]string{w.idom, "replay", path}, more...))
	}
	results := takeTurns(commands...)
	theirs := results[0]
	for i, ours := range results[1:] {
		mustAgree(label, ours[0], theirs[0])
		name, speed := label, theirs.each(updateSeconds).over(ours.each(updateSeconds))
		if i == 0 {
			ratios = speed
		} else {
			name += ", `" + strings.Join(flags[i-1], " ") + "`"
		}
		row(name, ours.microseconds(), timeEach(commands[i+1]).slowest(), theirs.microseconds(), theirs.slowest(),
			speed.String(), figure(theirs.each(buildSeconds).over(ours.each(buildSeconds)).median()))
	}
	return ratios
}

// timeEach makes runs of its own for idom, since timing each update slows them all.
func timeEach(command []string) (rs runs) {
	for range 5 {
		rs = append(rs, replay(append(command, "-slowest")...)[0])
	}
	return rs
}

func passesSuite(w *workspace) {
	bodies := readBodies(filepath.Join(w.corpus, "duk.ll"))
	updateHeader("Blocks")
	for _, blocks := range []int{100, 1000, 10_000, 100_000} {
		w.compare(fmt.Sprint(blocks), w.save(fmt.Sprint("passes-", blocks), passesTrace(bodies, blocks)), []string{"-with", "all"})
	}
}

func shapesSuite(w *workspace) {
	updateHeader("Shape")
	for _, name := range graphgen.ShapeNames {
		w.compare(name, w.save("shape-"+name, shapeTrace(name, 20_000)))
	}
}

var largeGraphs = []string{"rome99.gr", "s38584.txt", "p2p-Gnutella25.txt"}

func (w *workspace) readGraph(file string) *graphfile.Graph {
	path := filepath.Join(w.graphs, file)
	return must(graphfile.Parse(path, must(os.ReadFile(path)), graphfile.Options{})).Graphs[0]
}

func (w *workspace) hasGraphs() bool {
	_, err := os.Stat(w.graphs)
	if err != nil {
		fmt.Printf("Not measured: there is no folder %s. Give -graphs; docs/testing.md says what goes there.\n", w.graphs)
	}
	return err == nil
}

func stem(file string) string { return strings.TrimSuffix(file, filepath.Ext(file)) }

func graphsSuite(w *workspace) {
	if !w.hasGraphs() {
		return
	}
	updateHeader("Graph (inserted %, deleted %)")
	var medians sample
	for _, file := range largeGraphs {
		g := w.readGraph(file)
		for _, mix := range [][2]int{{10, 0}, {0, 10}, {10, 10}} {
			t := trace.Study(g.CFG.Len(), g.CFG.Entry(), g.Edges, mix[0], mix[1], 1)
			path := w.save(fmt.Sprintf("study-%s-%d-%d", stem(file), mix[0], mix[1]), t)
			medians = append(medians, w.compare(fmt.Sprintf("%s (%d, %d)", stem(file), mix[0], mix[1]), path).median())
		}
	}
	row("**Geometric mean**", "", "", "", "", figure(medians.geometricMean()), "")
}
