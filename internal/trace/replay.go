package trace

import (
	"fmt"
	"runtime"
	"time"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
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
}

// Replay builds a tree with start and runs the trace on it. If after is not
// nil it is called after each update, and its error ends the replay.
func (t *Trace) Replay(start func(*cfg.Graph) Dominators, after func(Dominators, Step) error) (Result, error) {
	var r Result
	g := t.Graph()
	runtime.GC() // so that the garbage of reading the trace is not billed to the algorithm
	began := time.Now()
	tree := start(g)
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
		if after != nil {
			if err := after(tree, s); err != nil {
				return r, fmt.Errorf("after update %d (%c %d %d): %w", r.Updates, s.Kind, s.U, s.V, err)
			}
		}
	}
	r.BuildSeconds, r.Seconds = built.Sub(began).Seconds(), time.Since(built).Seconds()
	for b := range g.Blocks() {
		r.Hash = r.Hash*31 + uint32(tree.Idom(b)+1)
	}
	return r, nil
}

// CompareWithFresh checks tree against one built from scratch.
func CompareWithFresh(g *cfg.Graph, tree Dominators) error {
	fresh := dom.New(g)
	defer fresh.Close()
	for b := range g.Blocks() {
		if got, want := tree.Idom(b), fresh.Idom(b); got != want {
			return fmt.Errorf("the idom of %d is %d, but a fresh build gives %d", b, got, want)
		}
	}
	return nil
}
