package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/flow"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/internal/test/graphgen"
	"github.com/idom-go/idom/internal/test/toyir"
	"github.com/idom-go/idom/ssa"
)

// A subject is a function in SSA form, with its analyses.
type subject struct {
	*toyir.Func
	forest *loop.Forest
}

// newSubject fills a graph with random code, whose moves are folded so that live ranges overlap.
func newSubject(g *cfg.Graph, vars int) subject {
	const window = 4
	s := subject{toyir.Random(rand.New(rand.NewPCG(1, 0)), g, max(vars, window), window), loop.New(dom.New(g))}
	ssa.Build(s.forest.Tree(), s.Vars, s.Func)
	s.FoldMoves()
	return s
}

// realSubject joins copies of one row of real functions, so that the sizes differ in nothing else.
func realSubject(bodies []body, blocks, copies int) subject {
	row, sites := inline(bodies, blocks, rand.New(rand.NewPCG(1, 0)))
	var edges []cfg.Edge
	for i := range copies {
		base := cfg.Block(i * row.Vertices)
		if i > 0 {
			edges = append(edges, cfg.Edge{From: base - cfg.Block(row.Vertices) + sites[len(sites)-1].ret, To: base})
		}
		for _, e := range row.Edges {
			edges = append(edges, cfg.Edge{From: base + e.From, To: base + e.To})
		}
	}
	return newSubject(cfg.New(copies*row.Vertices, 0, edges...), copies*row.Vertices/8)
}

// A job is something that package flow or ssa does to a whole function.
type job struct {
	name string
	run  func(subject)
}

var flowJobs = []job{
	{"A path", func(s subject) {
		flow.PathToAny(s.Graph, s.Graph.Entry(), func(cfg.Block) bool { return false }, flow.Avoid{})
	}},
	{"Forward", func(s subject) { flow.Forward(s.forest, bitsProblem) }},
	{"Backward", func(s subject) { flow.Backward(s.forest, bitsProblem) }},
	{"Propagate", func(s subject) { ssa.Propagate(s.forest.Tree(), s.Func, everyEdge(s.Constants())) }},
	{"Live sets", func(s subject) { ssa.FindLiveSets(s.forest.Tree(), s.Func) }},
	{"Destruct", func(s subject) { ssa.Destruct(s.forest, s.Func) }},
}

// bitsProblem has each block set one of eight bits and clear another.
var bitsProblem = flow.Problem[uint8]{
	Lattice: flow.Lattice[uint8]{Join: func(a, b uint8) uint8 { return a | b }, Equal: func(a, b uint8) bool { return a == b }},
	Block:   func(b cfg.Block, bits uint8) uint8 { return bits&^(1<<(b%7)) | 1<<(b%8) },
}

// everyEdge asks about each branch but takes it anyway, or a constant near the entry could cut off most of the work.
func everyEdge(rules ssa.Rules[*toyir.Instr, int]) ssa.Rules[*toyir.Instr, int] {
	rules.Takes = func(cfg.Arc, []int) bool { return true }
	return rules
}

// flowSuite measures the growth of each job, a query of liveness, and the copies that coalescing leaves.
func flowSuite(w *workspace) {
	const small, large = 10_000, 100_000
	bodies := readBodies(filepath.Join(w.corpus, "duk.ll"))
	columns := []string{"Graph"}
	for _, j := range flowJobs {
		columns = append(columns, j.name)
	}
	header(columns...)
	growthRow("real functions", realSubject(bodies, small, 1), realSubject(bodies, small, large/small))
	for _, name := range graphgen.ShapeNames {
		shaped := func(blocks int) subject {
			g, flips := graphgen.Shape(name, blocks)
			if name == "twoway" { // which makes it one irreducible loop
				graphgen.Toggle(g, flips[0])
			}
			return newSubject(g, 0)
		}
		growthRow(name, shaped(small), shaped(large))
	}
	fmt.Println()
	livenessTable(realSubject(bodies, small, large/small))
	fmt.Println()
	coalescingTable()
}

// growthRow gives the milliseconds on the large subject, and the growth of the time and of the bytes allocated.
func growthRow(name string, small, large subject) {
	cells := []string{name}
	for _, j := range flowJobs {
		var seconds, bytes [2]float64
		for turn := range 9 {
			for i, s := range []subject{small, large} {
				took, allocated := costOf(func() { j.run(s) })
				if turn == 0 || took < seconds[i] {
					seconds[i] = took
				}
				bytes[i] = max(bytes[i], allocated)
			}
		}
		cells = append(cells, fmt.Sprintf("%s (%s, %s)", figure(1000*seconds[1]), figure(seconds[1]/seconds[0]), figure(bytes[1]/bytes[0])))
	}
	row(cells...)
}

func costOf(run func()) (seconds, bytes float64) {
	var before, after runtime.MemStats
	runtime.GC()
	runtime.GC() // the second empties the pools
	runtime.ReadMemStats(&before)
	began := time.Now()
	run()
	seconds = time.Since(began).Seconds()
	runtime.ReadMemStats(&after)
	return seconds, float64(after.TotalAlloc - before.TotalAlloc)
}

// livenessTable splits an edge, and then asks there about a value, near its definition or anywhere.
func livenessTable(s subject) {
	const queries = 20_000
	g, rng := s.Graph, rand.New(rand.NewPCG(2, 0))
	afresh := math.Inf(1)
	for range 5 {
		seconds, _ := costOf(func() { ssa.FindLiveSets(s.forest.Tree(), s.Func) })
		afresh = min(afresh, seconds)
	}
	values, liveness := usedValues(s), ssa.NewLiveness(s.forest)
	header("Asked", "Live", "µs an edit and a query", "The query alone", "Its slowest", "Sets afresh, µs", "Times as fast")
	blocks := g.Len()
	for _, reach := range []int{50, blocks} {
		var both, alone, slowest time.Duration
		live := 0
		for range queries {
			v := values[rng.IntN(len(values))]
			at := cfg.Block(min(max(0, int(v.def.Block)+rng.IntN(2*reach)-reach), blocks-1))
			if reach == blocks {
				at = cfg.Block(rng.IntN(blocks))
			}
			began := time.Now()
			if len(g.Succs(at)) > 0 {
				g.SplitArc(cfg.Arc{From: at})
			} else {
				g.SplitBlock(at)
			}
			edited := time.Now()
			if liveness.IsLive(v.def, v.uses, ssa.Point{Block: at}) {
				live++
			}
			took := time.Since(edited)
			both, alone, slowest = both+time.Since(began), alone+took, max(slowest, took)
		}
		label := fmt.Sprintf("within %d blocks of the definition", reach)
		if reach > 50 {
			label = "anywhere"
		}
		row(label, fmt.Sprintf("%.1f%%", 100*float64(live)/queries), figure(1e6*both.Seconds()/queries), figure(1e6*alone.Seconds()/queries),
			figure(1e6*slowest.Seconds()), figure(1e6*afresh), figure(afresh*queries/both.Seconds()))
	}
}

type usedValue struct {
	def  ssa.Point
	uses []ssa.Point
}

// usedValues returns the values that are read outside their own block.
func usedValues(s subject) (values []usedValue) {
	uses := map[*toyir.Instr][]ssa.Point{}
	for b := range s.Graph.Blocks() {
		for i, in := range s.Code[b] {
			for k, arg := range in.Args {
				use := ssa.Point{Block: b, Index: i}
				if in.Op == toyir.Phi {
					use = ssa.Point{Block: s.Graph.Preds(b)[k], Index: ssa.End}
				}
				uses[arg] = append(uses[arg], use)
			}
		}
	}
	for b := range s.Graph.Blocks() {
		for i, in := range s.Code[b] {
			if slices.ContainsFunc(uses[in], func(use ssa.Point) bool { return use.Block != b }) {
				values = append(values, usedValue{ssa.Point{Block: b, Index: i}, uses[in]})
			}
		}
	}
	return values
}
