package trace

import (
	"fmt"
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
	// These are for a caller to fill in, with a hook.
	Phis           *int     `json:"phis,omitempty"`
	SlowestSeconds *float64 `json:"slowest_seconds,omitempty"`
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

// TimeSlowest returns a hook that keeps in slowest the longest time, in seconds, from one
// update's end to the next one's. The first is timed from now.
func TimeSlowest(slowest *float64) Hook {
	last := time.Now()
	return func(Step) error {
		now := time.Now()
		*slowest, last = max(*slowest, now.Sub(last).Seconds()), now
		return nil
	}
}

// Replay builds a tree with start, and runs the trace on g, which [Trace.Graph] has made.
func (t *Trace) Replay(g *cfg.Graph, start func() (Dominators, []Hook)) (Result, error) {
	var r Result
	began := time.Now()
	tree, hooks := start()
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
