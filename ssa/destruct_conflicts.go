package ssa

import (
	"iter"
	"slices"

	"github.com/idom-go/idom/cfg"
)

// Conflicts yields the pairs of variables that cannot share a register, since the first is written while the
// second is live. They are the edges of an interference graph, and a pair may come more than once.
//
// The live sets of the values do not show them all: the copies of an edge go one after the other, and
// some use a spare variable. Ask before you edit the graph.
func (p *Plan[Value]) Conflicts() iter.Seq2[Var, Var] {
	return func(yield func(Var, Var) bool) {
		n := p.numbering
		liveIn := make([][]Var, len(n.blocks)) // once the copies have been made, and so with the phis
		walkLiveRanges(n, func(b cfg.Block, v id) { liveIn[b] = append(liveIn[b], p.vars[v]) }, func(cfg.Block, id) {})
		for phi := range n.instrs() {
			if b := n.home[phi]; n.isPhi(phi) && p.vars[phi] != NoVar {
				liveIn[b] = append(liveIn[b], p.vars[phi])
			}
		}
		w := conflictWalk{yield: yield}
		onEdge, inBlock := newVarSet(p.NumVars()), newVarSet(p.NumVars())
		for b := range n.graph.Blocks() {
			if !n.blocks[b].isListed {
				continue
			}
			inBlock.clear()
			for index, succ := range n.graph.Succs(b) {
				onEdge.clear()
				onEdge.add(liveIn[succ]...)
				for _, c := range slices.Backward(p.Copies(cfg.Arc{From: b, Index: index})) {
					w.write(onEdge, c.To)
					onEdge.add(c.From)
				}
				inBlock.add(onEdge.members...)
			}
			for i := n.blocks[b].end - 1; i >= n.blocks[b].body; i-- {
				w.write(inBlock, p.vars[i])
				for _, operand := range n.operandsOf(i) {
					inBlock.add(p.varOf(operand))
				}
			}
			if w.isOver {
				return
			}
		}
	}
}

type conflictWalk struct {
	yield  func(Var, Var) bool
	isOver bool
}

// write steps backward over a write of x.
func (w *conflictWalk) write(live *varSet, x Var) {
	if x == NoVar {
		return
	}
	live.remove(x)
	for _, other := range live.members {
		w.isOver = w.isOver || !w.yield(x, other)
	}
}

// A varSet lists its members, and empties in constant time.
type varSet struct {
	members []Var
	places  []int32 // by variable; right only for a member
}

func newVarSet(vars int) *varSet { return &varSet{places: make([]int32, vars)} }

func (s *varSet) clear() { s.members = s.members[:0] }

func (s *varSet) has(x Var) bool {
	return int(s.places[x]) < len(s.members) && s.members[s.places[x]] == x
}

func (s *varSet) add(vars ...Var) {
	for _, x := range vars {
		if x != NoVar && !s.has(x) {
			s.places[x], s.members = int32(len(s.members)), append(s.members, x)
		}
	}
}

func (s *varSet) remove(x Var) {
	if last := len(s.members) - 1; s.has(x) {
		moved := s.members[last]
		s.members[s.places[x]], s.places[moved] = moved, s.places[x]
		s.members = s.members[:last]
	}
}
