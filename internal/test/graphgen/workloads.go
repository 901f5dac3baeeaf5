package graphgen

import "github.com/idom-go/idom/cfg"

// A Workload is an ordinary edit that a pass makes all along a function. Each
// changes few idoms, so its cost should not depend on the function's size.
type Workload struct {
	Name  string
	Post  bool // whether it is meant for the post-dominator tree
	Edits int  // calls that Edit makes
	Graph func(n int) *cfg.Graph
	Edit  func(g *cfg.Graph, n, i int) // for each i below n, in turn
}

// Workloads lists the edits whose cost the tests pin and the benchmark measures.
var Workloads = []Workload{
	{"add a block, its edge in, its edge out", true, 3, row, addArm},
	{"the same in an endless loop", true, 3, endlessRow, addArm},
	{"remove an arm", true, 1, row, removeArm},
	{"remove an arm in an endless loop", true, 1, endlessRow, removeArm},
	{"the same, its edge out first", true, 2, endlessRow, removeArmFromBelow},
	{"replace an arm's jump in an endless loop", true, 2, endlessRow, replaceJump},
	{"remove the edges to a shared exit, top first", false, 1, ladder, removeRung},
	{"the same, bottom first", false, 1, ladder, removeLastRung},
	{"the same, with post-dominators", true, 1, ladder, removeLastRung},
	{"add the edges to a shared exit, bottom first", false, 1, path, addRung},
	{"split each edge of a switch in a loop", false, 1, interpreter, func(g *cfg.Graph, _, i int) { g.SplitEdge(dispatch, arm(i)) }},
	{"remove each case of a switch in a loop", false, 1, interpreter, func(g *cfg.Graph, _, i int) { g.RemoveBlock(arm(i)) }},
}

// The i'th if-then-else of a row starts at fork(i) and ends at fork(i+1).
func fork(i int) cfg.Block { return cfg.Block(3 * i) }

func row(n int) *cfg.Graph {
	g := cfg.New(3*n+1, 0)
	for i := range n {
		for _, side := range []cfg.Block{fork(i) + 1, fork(i) + 2} {
			g.AddEdge(fork(i), side)
			g.AddEdge(side, fork(i+1))
		}
	}
	return g
}

func endlessRow(n int) *cfg.Graph {
	g := row(n)
	g.AddEdge(fork(n), fork(0))
	return g
}

func addArm(g *cfg.Graph, _, i int) {
	b := g.AddBlock()
	g.AddEdge(fork(i), b)
	g.AddEdge(b, fork(i+1))
}

func removeArm(g *cfg.Graph, _, i int) { g.RemoveBlock(fork(i) + 1) }

func removeArmFromBelow(g *cfg.Graph, n, i int) {
	g.RemoveEdge(fork(i)+1, fork(i+1))
	removeArm(g, n, i)
}

func replaceJump(g *cfg.Graph, _, i int) {
	g.RemoveEdge(fork(i)+1, fork(i+1))
	g.AddEdge(fork(i)+1, fork(i)+2)
}

// path has the blocks 0 to n+1 in a line. The last is the exit.
func path(n int) *cfg.Graph {
	g := cfg.New(n+2, 0)
	for b := range cfg.Block(n + 1) {
		g.AddEdge(b, b+1)
	}
	return g
}

// ladder is a path in which every block may leave for the exit.
func ladder(n int) *cfg.Graph {
	g := path(n)
	for b := range cfg.Block(n) {
		g.AddEdge(b, cfg.Block(n+1))
	}
	return g
}

func removeRung(g *cfg.Graph, n, i int)     { g.RemoveEdge(cfg.Block(i), cfg.Block(n+1)) }
func removeLastRung(g *cfg.Graph, n, i int) { removeRung(g, n, n-1-i) }
func addRung(g *cfg.Graph, n, i int)        { g.AddEdge(cfg.Block(n-1-i), cfg.Block(n+1)) }

// In the shape "switch", block 1 branches to each arm.
const dispatch cfg.Block = 1

func arm(i int) cfg.Block { return cfg.Block(2 + i) }

// interpreter is a switch of n cases and a default, in a loop.
func interpreter(n int) *cfg.Graph {
	g, _ := Shape("switch", n+4)
	return g
}
