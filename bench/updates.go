package main

import (
	"encoding/json"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/idom-go/idom/cfg/graphfile"
	"github.com/idom-go/idom/internal/study/trace"
	"github.com/idom-go/idom/internal/test/graphgen"
	"github.com/idom-go/idom/internal/textfile"
)

// Each replay runs this often, and less often if it takes longer than patience.
const (
	replayRounds    = 25
	patienceSeconds = 4
)

func (w *workspace) save(name string, t *trace.Trace) string {
	path := w.path(name + ".trace")
	must(0, textfile.Replace(path, t.Write))
	return path
}

// bestReplays runs the commands in turn, so that noise falls on all alike, and
// returns the result of each with its best times.
func bestReplays(commands ...[]string) []trace.Result {
	best, spent := make([]trace.Result, len(commands)), make([]float64, len(commands))
	for round := range replayRounds {
		for i, command := range commands {
			if spent[i] >= patienceSeconds {
				continue
			}
			var r trace.Result
			must(0, json.Unmarshal(output(command[0], command[1:]...), &r))
			spent[i] += r.Seconds
			if round > 0 {
				r.Seconds, r.BuildSeconds = min(best[i].Seconds, r.Seconds), min(best[i].BuildSeconds, r.BuildSeconds)
			}
			best[i] = r
		}
	}
	return best
}

func mustAgree(name string, ours, theirs trace.Result) {
	if ours.Hash != theirs.Hash || ours.Yes != theirs.Yes || ours.Updates != theirs.Updates {
		log.Fatalf("%s: idom gives %+v, LLVM %+v", name, ours, theirs)
	}
}

func microseconds(r trace.Result) string { return figure(1e6 * r.Seconds / float64(r.Updates)) }

func updateHeader(first string) {
	header(first, "idom, µs an update", "LLVM, µs an update", "Times as fast", "First build, times as fast")
}

// compare prints a row for one trace and returns how many times as fast idom is.
func (w *workspace) compare(label, path string) float64 {
	results := bestReplays([]string{w.idom, "replay", path}, []string{w.peer, path})
	return updateRow(label, results[0], results[1])
}

func updateRow(label string, ours, theirs trace.Result) float64 {
	mustAgree(label, ours, theirs)
	ratio := theirs.Seconds / ours.Seconds
	row(label, microseconds(ours), microseconds(theirs), figure(ratio), figure(theirs.BuildSeconds/ours.BuildSeconds))
	return ratio
}

func passesSuite(w *workspace) {
	bodies := readBodies(filepath.Join(w.corpus, "duk.ll"))
	updateHeader("Blocks")
	for _, blocks := range []int{100, 1000, 10_000, 100_000} {
		path := w.save(fmt.Sprint("passes-", blocks), passesTrace(bodies, blocks))
		results := bestReplays([]string{w.peer, path}, []string{w.idom, "replay", path}, []string{w.idom, "replay", "-with", "all", path})
		updateRow(fmt.Sprint(blocks), results[1], results[0])
		updateRow(fmt.Sprint(blocks, ", `-with all`"), results[2], results[0])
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
	logs, rows := 0.0, 0
	for _, file := range largeGraphs {
		g := w.readGraph(file)
		for _, mix := range [][2]int{{10, 0}, {0, 10}, {10, 10}} {
			t := trace.Study(g.CFG.Len(), g.CFG.Entry(), g.Edges, mix[0], mix[1], 1)
			path := w.save(fmt.Sprintf("study-%s-%d-%d", stem(file), mix[0], mix[1]), t)
			logs += math.Log(w.compare(fmt.Sprintf("%s (%d, %d)", stem(file), mix[0], mix[1]), path))
			rows++
		}
	}
	row("Geometric mean", "", "", figure(math.Exp(logs/float64(rows))), "")
}
