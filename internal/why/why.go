// Package why says which way branches must have gone for a block to run, and which
// functions never return, so that what follows their calls does not.
//
// A block runs only if one of the edges that it is control dependent on was taken,
// and so the source of that edge ran. That is a formula of ands and ors, in the form
// of a graph: each path from the start to the block is one way to get there. What
// dominates the block in that graph holds on every way. Between two such dominators
// lie alternatives.
package why

import (
	"fmt"
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/df"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/internal/algo/slice"
)

// A Question asks what must hold for any of some blocks to run.
type Question struct {
	Graph   *cfg.Graph
	Targets []cfg.Block
	// Ends reports whether the loop with this header is taken to end by a test of its
	// own. The exits of any other loop are conditions of the code after it.
	Ends func(header cfg.Block) bool
	// IsUsual, if not nil, names the edges that go without saying, such as a call's return.
	IsUsual func(b cfg.Block, edge int) bool
}

// An Answer has the conditions that have all held whenever a target runs, nearest first.
type Answer struct {
	Reachable  bool
	Conditions []Condition
	Partial    bool // some alternatives were left out, as too many or too deep
}

// A Condition is that a branch took one of some edges, or else that all of some alternative held.
type Condition struct {
	Branch       cfg.Block
	Edges        []int
	Alternatives [][]Condition
}

// OtherEdges returns those of a branch's n edges that are not among some.
func OtherEdges(n int, edges []int) (others []int) {
	isGiven := make([]bool, n)
	for _, i := range edges {
		isGiven[i] = true
	}
	for i := range n {
		if !isGiven[i] {
			others = append(others, i)
		}
	}
	return others
}

// Ask answers a question. It attaches analyses to the graph for a while.
func Ask(q Question) Answer {
	tree := dom.New(q.Graph)
	defer tree.Close()
	f := &formula{Question: q, tree: tree, post: dom.NewPost(withOpenLoops(q, tree)), graph: cfg.New(2, start),
		tests: make([]Condition, 2), blocks: map[cfg.Block]cfg.Block{}, outcomes: map[string]cfg.Block{}}
	// A target below another adds no way for one of them to run.
	last := cfg.None
	for _, b := range slices.SortedFunc(slices.Values(q.Targets), tree.Compare) {
		if tree.Reachable(b) && (last == cfg.None || !tree.Dominates(last, b)) {
			f.graph.AddEdge(f.nodeOf(b), goal)
			last = b
		}
	}
	if last == cfg.None {
		return Answer{}
	}
	for len(f.pending) > 0 {
		f.addDependences(slice.Pop(&f.pending))
	}
	f.needs = dom.New(f.graph)
	f.loops = loop.New(tree)
	defer f.loops.Close()
	conditions, _ := f.between(start, goal)
	return Answer{true, conditions, f.partial}
}

// withOpenLoops returns the graph in which each back edge of a loop that may not end leads to an exit.
func withOpenLoops(q Question, tree *dom.Tree) *cfg.Graph {
	never, edges := cfg.Block(q.Graph.Len()), slices.Collect(q.Graph.Edges())
	for i, e := range edges {
		if tree.Dominates(e.To, e.From) && !q.Ends(e.To) {
			edges[i].To = never
		}
	}
	return cfg.New(q.Graph.Len()+1, q.Graph.Entry(), edges...)
}

// A formula has a node for each block that matters, which is the "or" of its
// predecessors, and one for each outcome of a branch, which follows the branch's block.
type formula struct {
	Question
	tree  *dom.Tree
	post  *dom.PostTree
	loops *loop.Forest

	graph    *cfg.Graph
	needs    *dom.Tree   // of graph
	tests    []Condition // by node; with edges only for an outcome
	blocks   map[cfg.Block]cfg.Block
	outcomes map[string]cfg.Block
	pending  []cfg.Block

	open    []cfg.Block // the nodes whose alternatives are being written, outermost first
	written int         // conditions in alternatives
	partial bool
}

const start, goal cfg.Block = 0, 1

func (f *formula) newNode(test Condition) cfg.Block {
	f.tests = append(f.tests, test)
	return f.graph.AddBlock()
}

func (f *formula) nodeOf(b cfg.Block) cfg.Block {
	if _, known := f.blocks[b]; !known {
		f.blocks[b], f.pending = f.newNode(Condition{}), append(f.pending, b)
	}
	return f.blocks[b]
}

// addDependences says how b can come to run for the first time. So a branch that b
// dominates does not count: it only decides whether b runs again.
func (f *formula) addDependences(b cfg.Block) {
	if f.post.PostDominates(b, f.Graph.Entry()) {
		f.graph.AddEdge(start, f.blocks[b])
		return
	}
	for _, branch := range df.ControlledBy(f.post, b) {
		if !f.tree.Reachable(branch) || f.tree.Dominates(b, branch) {
			continue
		}
		test := Condition{Branch: branch}
		for i, succ := range f.post.Graph().Succs(branch) {
			if f.post.PostDominates(b, succ) {
				test.Edges = append(test.Edges, i)
			}
		}
		key := fmt.Sprint(branch, test.Edges)
		if _, known := f.outcomes[key]; !known {
			f.outcomes[key] = f.newNode(test)
			f.graph.AddEdge(f.nodeOf(branch), f.outcomes[key])
		}
		f.graph.AddEdge(f.outcomes[key], f.blocks[b])
	}
}
