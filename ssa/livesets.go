package ssa

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/algo/misuse"
	"github.com/idom-go/idom/internal/algo/slice"
)

// LiveSets has the values that are live at both ends of each block, as [Liveness.IsLive]
// defines that. It does not follow edits.
type LiveSets[Value comparable] struct{ in, out valueSets[Value] }

// In returns the values that are live into b, each before those that it dominates. Its phis are
// not among them. The caller must not change the slice.
func (s *LiveSets[Value]) In(b cfg.Block) []Value { return s.in.of(b) }

// Out returns the values that are live out of b, on the terms of In. They include the inputs
// that b gives to the phis of its successors.
func (s *LiveSets[Value]) Out(b cfg.Block) []Value { return s.out.of(b) }

// FindLiveSets finds the live sets of all blocks, as a register allocator needs them.
//
// It walks back from the uses of each value to its definition. So the time follows the size of
// the code and of the answer, and nothing is iterated, even in an irreducible graph.
func FindLiveSets[Value comparable](tree *dom.Tree, code Code[Value]) *LiveSets[Value] {
	g := tree.Graph()
	n := number(g, g.ReversePostorder(), code)
	s := &LiveSets[Value]{valueSets[Value]{start: make([]int, g.Len()+2)}, valueSets[Value]{start: make([]int, g.Len()+2)}}
	// The sets can be much larger than the code, so one walk counts them and a second fills them.
	walkLiveRanges(n, s.in.count, s.out.count)
	s.in.allocate()
	s.out.allocate()
	walkLiveRanges(n,
		func(b cfg.Block, v id) { s.in.add(b, n.values[v]) },
		func(b cfg.Block, v id) { s.out.add(b, n.values[v]) })
	return s
}

// walkLiveRanges calls in and out once for each block that a value is live into, and out of.
func walkLiveRanges[Value comparable](n *numbering[Value], in, out func(cfg.Block, id)) {
	type latest struct{ in, out id } // one more than the last value that was live there
	marks := make([]latest, n.graph.Len())
	var pending []cfg.Block
	for v := range n.instrs() {
		liveIn := func(b cfg.Block) {
			if marks[b].in <= v {
				marks[b].in = v + 1
				in(b, v)
				pending = append(pending, b)
			}
		}
		liveOut := func(b cfg.Block) {
			if marks[b].out > v || !n.blocks[b].isListed {
				return
			}
			marks[b].out = v + 1
			out(b, v)
			if b != n.home[v] {
				liveIn(b)
			}
		}
		for _, use := range n.usesOf(v) {
			if b := n.blockOf(use); n.isPhi(use.user) {
				liveOut(b)
			} else if b != n.home[v] || use.user <= v {
				liveIn(b)
			}
		}
		for len(pending) > 0 {
			for _, pred := range n.graph.Preds(slice.Pop(&pending)) {
				liveOut(pred)
			}
		}
	}
}

// valueSets holds a set for each block in one array.
type valueSets[Value any] struct {
	start  []int
	values []Value
}

func (s *valueSets[Value]) count(b cfg.Block, _ id) { s.start[b+2]++ }

func (s *valueSets[Value]) allocate() {
	for i := 1; i < len(s.start); i++ {
		s.start[i] += s.start[i-1]
	}
	s.values = make([]Value, s.start[len(s.start)-1])
}

func (s *valueSets[Value]) add(b cfg.Block, v Value) {
	s.values[s.start[b+1]] = v
	s.start[b+1]++
}

func (s *valueSets[Value]) of(b cfg.Block) []Value {
	if b < 0 || int(b) >= len(s.start)-2 {
		panic(misuse.MissingBlock(b))
	}
	return slices.Clip(s.values[s.start[b]:s.start[b+1]])
}
