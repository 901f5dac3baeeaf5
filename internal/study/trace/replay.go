package trace

import (
	"fmt"
	"runtime"
	"time"

	"github.com/idom-go/idom/cfg"
)

// Dominators is what a replay asks of an algorithm that follows a graph.
type Dominators interface {
	Idom(b cfg.Block) cfg.Block
	Dominates(u, v cfg.Block) bool
}

// A Result sums up a replay.
type Result struct {
	Updates      int     `json:"updates"`
	Yes          int     `json:"yes"`
	Hash         uint32  `json:"hash"`
	BuildSeconds float64 `json:"build_seconds"`
	Seconds      float64 `json:"seconds"`
	Phis         *int    `json:"phis,omitempty"` // for a caller that keeps variables to fill in
}

// Defs returns the blocks that define variable v in a replay with variables, as
// docs/traces.md lays down. The two primes scatter them over the graph.
func Defs(v, vertices int) (defs [3]cfg.Block) {
	for i := range defs {
		defs[i] = cfg.Block((7919*int64(v) + 104729*int64(i)) % int64(vertices))
	}
	return defs
}

// A Hook runs after each update. Its error ends the replay.
type Hook func(Step) error

// Replay builds a tree with start and runs the trace on it.
func (t *Trace) Replay(start func(*cfg.Graph) (Dominators, []Hook)) (Result, error) {
	var r Result
	runtime.GC() // so that the garbage of reading the trace is not billed to the algorithm
	g := t.Graph()
	began := time.Now()
	tree, hooks := start(g)
	built := time.Now()
	for _, s := range t.Steps {
		if s.Kind == Query {
			if tree.Dominates(s.U, s.V) {
				r.Yes++
			}
			continue
		}
		s.Apply(g)
		r.Updates++
		for _, hook := range hooks {
			if err := hook(s); err != nil {
				return r, fmt.Errorf("after update %d (%c %d %d): %w", r.Updates, s.Kind, s.U, s.V, err)
			}
		}
	}
	r.BuildSeconds, r.Seconds = built.Sub(began).Seconds(), time.Since(built).Seconds()
	r.Hash = Hash(g, tree)
	return r, nil
}

// Hash returns the hash of the tree of g that docs/traces.md defines. The LLVM
// peer computes the same, so it must not change.
func Hash(g *cfg.Graph, tree Dominators) (hash uint32) {
	for b := range g.Blocks() {
		hash = hash*31 + uint32(tree.Idom(b)+1)
	}
	return hash
}
