package ssa

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/slice"
)

// A sequencer orders the copies of an edge, which the phis of its target make all at once.
//
// A copy may go once no other has still to read its destination. When none can, the
// rest are cycles, and moving one value to a spare variable opens one:
//
//	a, b = b, a    ⇒    spare = a;  a = b;  b = spare
type sequencer[Value comparable] struct {
	*coalescer[Value]
	waiting []waitingCopy // by variable
	targets []Var
	spares  map[id]Var // by web, so that each has one type
}

type waitingCopy struct {
	isWaiting bool
	source    Var   // of the copy into this variable
	readers   int32 // how many waiting copies read this variable
}

// appendCopies appends the copies for one input of the phis of b.
func (s *sequencer[Value]) appendCopies(dst []Copy[Value], b cfg.Block, input int) []Copy[Value] {
	s.waiting, s.targets = slice.Extend(s.waiting, len(s.variables)), s.targets[:0]
	phis := s.blocks[b]
	for phi := phis.first; phi < phis.body; phi++ {
		to, value := s.vars[phi], s.operandsOf(phi)[input]
		if to != NoVar && value < s.instrs() && s.vars[value] != to {
			s.waiting[to].isWaiting, s.waiting[to].source = true, s.vars[value]
			s.waiting[s.vars[value]].readers++
			s.targets = append(s.targets, to)
		}
	}
	for _, to := range s.targets {
		dst = s.appendChain(dst, to)
	}
	for _, to := range s.targets {
		if s.waiting[to].isWaiting {
			dst = s.appendCycle(dst, to)
		}
	}
	// Outside values come last, since they need no variable to stay as it was.
	for phi := phis.first; phi < phis.body; phi++ {
		if to, value := s.vars[phi], s.operandsOf(phi)[input]; to != NoVar && value >= s.instrs() {
			dst = append(dst, Copy[Value]{To: to, From: NoVar, Value: s.values[value]})
		}
	}
	return dst
}

// appendChain appends the copy into a variable if that may go, and then each that this frees.
func (s *sequencer[Value]) appendChain(dst []Copy[Value], to Var) []Copy[Value] {
	for s.waiting[to].isWaiting && s.waiting[to].readers == 0 {
		from := s.waiting[to].source
		dst = append(dst, Copy[Value]{To: to, From: from})
		s.waiting[to].isWaiting = false
		s.waiting[from].readers--
		to = from
	}
	return dst
}

// appendCycle appends the cycle through a variable. Its last copy is the only one that reads that.
func (s *sequencer[Value]) appendCycle(dst []Copy[Value], first Var) []Copy[Value] {
	spare := s.spareFor(first)
	dst = append(dst, Copy[Value]{To: spare, From: first})
	s.waiting[first].readers = 0
	dst = s.appendChain(dst, first)
	s.waiting[first].readers = 0
	dst[len(dst)-1].From = spare
	return dst
}

func (s *sequencer[Value]) spareFor(x Var) Var {
	web := s.webOf(s.variables[x].first)
	if _, known := s.spares[web]; !known {
		if s.spares == nil {
			s.spares = map[id]Var{}
		}
		s.spares[web] = s.newVariable(web)
	}
	return s.spares[web]
}
