// Package study runs the experiment of Georgiadis et al. on a graph.
package study

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/classic"
	"github.com/idom-go/idom/internal/study/trace"
)

// An Algorithm is a dominator algorithm under its name on the command line.
type Algorithm struct {
	Name string
	New  func(*cfg.Graph) classic.Tree
}

// Algorithms lists them all.
var Algorithms = []Algorithm{
	{"slt", classic.SLT}, {"snca", classic.SNCA}, {"chk", classic.CHK},
	{"dsnca", classic.DSNCA}, {"sgl", classic.SGL}, {"dbs", classic.DBS},
	{"local", func(g *cfg.Graph) classic.Tree { return dom.New(g) }},
}

// PaperAlgorithms names the columns of the paper's table, and idom's own.
const PaperAlgorithms = "slt,dsnca,sgl,dbs,local"

// Names lists the algorithms for a message.
func Names() string {
	var names []string
	for _, a := range Algorithms {
		names = append(names, a.Name)
	}
	return strings.Join(names, ", ")
}

// Find returns the algorithm with the given name.
func Find(name string) (Algorithm, error) {
	i := slices.IndexFunc(Algorithms, func(a Algorithm) bool { return a.Name == name })
	if i < 0 {
		return Algorithm{}, fmt.Errorf("unknown algorithm %q; there are %s", name, Names())
	}
	return Algorithms[i], nil
}

// A Contestant runs a trace. It returns the time for the updates, and the hashes
// of its tree at the checkpoints, or at least at the last.
type Contestant struct {
	Name string
	Run  func(*trace.Trace) (seconds float64, hashes []uint32)
}

// Contestants returns the algorithms of a list with commas, or all for "all".
func Contestants(list string) (contestants []Contestant, err error) {
	if list == "all" {
		list = Names()
	}
	for name := range strings.SplitSeq(list, ",") {
		a, err := Find(strings.TrimSpace(name))
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(contestants, func(c Contestant) bool { return c.Name == a.Name }) {
			contestants = append(contestants, Contestant{a.Name, a.run})
		}
	}
	return contestants, nil
}

// checkpoints is how often the trees are compared during a trace. The last tree
// alone would prove little: once every edge is deleted, it is empty.
const checkpoints = 8

func (a Algorithm) run(t *trace.Trace) (seconds float64, hashes []uint32) {
	g := t.Graph()
	tree := a.New(g)
	defer tree.Close()
	runtime.GC()
	for i := range checkpoints {
		began := time.Now()
		for _, step := range t.Steps[i*len(t.Steps)/checkpoints : (i+1)*len(t.Steps)/checkpoints] {
			step.Apply(g)
		}
		seconds += time.Since(began).Seconds()
		hashes = append(hashes, trace.Hash(g, tree))
	}
	return seconds, hashes
}

// Mixes are the paper's rows: the percentages of the edges that are inserted and deleted.
var Mixes = [][2]int{{10, 0}, {0, 10}, {10, 10}, {50, 0}, {0, 50}, {50, 50}, {100, 0}, {0, 100}}

// A Table is the result for one graph.
type Table struct {
	Func       string   `json:"func"`
	Vertices   int      `json:"vertices"`
	Edges      int      `json:"edges"`
	Algorithms []string `json:"algorithms"`
	Rows       []Row    `json:"rows"`
}

// A Row has the mean time of each contestant for one mix.
type Row struct {
	Insert  int                `json:"insert"`
	Delete  int                `json:"delete"`
	Updates int                `json:"updates"`
	Seeds   int                `json:"seeds"`
	Seconds map[string]float64 `json:"seconds"`
}

// A Study says how to measure.
type Study struct {
	Contestants []Contestant
	Seeds       int
	// Patience, unless zero, ends a row early: no new seed starts after this long.
	Patience time.Duration
	// Starting, if not nil, is told what is about to run.
	Starting func(what string)
}

// Run measures every mix on g, whose edges are given in the order of its file.
// It fails if two contestants disagree.
func (s Study) Run(name string, g *cfg.Graph, edges []cfg.Edge) (Table, error) {
	table := Table{Func: name, Vertices: g.Len(), Edges: len(trace.Study(g.Len(), g.Entry(), edges, 0, 0, 0).Edges)}
	for _, c := range s.Contestants {
		table.Algorithms = append(table.Algorithms, c.Name)
	}
	for _, mix := range Mixes {
		row := Row{Insert: mix[0], Delete: mix[1], Seconds: map[string]float64{}}
		for began := time.Now(); row.Seeds == 0 || row.Seeds < s.Seeds && (s.Patience == 0 || time.Since(began) < s.Patience); {
			row.Seeds++
			if err := s.runSeed(&row, trace.Study(g.Len(), g.Entry(), edges, mix[0], mix[1], uint64(row.Seeds))); err != nil {
				return table, fmt.Errorf("%s: %w", name, err)
			}
		}
		for name := range row.Seconds {
			row.Seconds[name] /= float64(row.Seeds)
		}
		table.Rows = append(table.Rows, row)
	}
	return table, nil
}

// runSeed times each contestant on one trace and adds the times to row. LLVM gives
// only its last tree, so the hashes are compared from the end.
func (s Study) runSeed(row *Row, t *trace.Trace) error {
	var first []uint32
	round := fmt.Sprintf("(%d, %d), seed %d", row.Insert, row.Delete, row.Seeds)
	row.Updates = len(t.Steps)
	for _, c := range s.Contestants {
		if s.Starting != nil {
			s.Starting(round + ", " + c.Name)
		}
		seconds, hashes := c.Run(t)
		row.Seconds[c.Name] += seconds
		if first == nil {
			first = hashes
		}
		if n := min(len(first), len(hashes)); !slices.Equal(first[len(first)-n:], hashes[len(hashes)-n:]) {
			return fmt.Errorf("%s and %s disagree on %s", s.Contestants[0].Name, c.Name, round)
		}
	}
	return nil
}
