package why

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/slice"
)

// A Body has what decides whether a function returns. F names functions.
type Body[F comparable] struct {
	Graph *cfg.Graph
	Calls map[cfg.Block]F // such a block goes on only if its callee returns
	Exit  cfg.Block       // the function returns if it gets here
}

// Returns finds the functions that never return. It is not safe for concurrent use.
//
// No function is taken to return until a way to its exit is found. The search of a body waits
// at each call until the callee is known to return. So each block is visited once, and
// recursion needs no care: a function that can only call itself waits for ever, as it would run.
type Returns[F comparable] struct {
	bodyOf   func(F) *Body[F]
	searches map[F]*search[F]
	work     []step[F]
}

type search[F comparable] struct {
	body    *Body[F] // nil once the function is known to return
	seen    []bool
	waiting []step[F] // the calls of this function
}

// A step is a block that can be reached.
type step[F comparable] struct {
	in    *search[F]
	block cfg.Block
}

// NewReturns takes the source of bodies, which is asked once for each function that matters.
// A function whose body is nil is taken to return.
func NewReturns[F comparable](bodyOf func(F) *Body[F]) *Returns[F] {
	return &Returns[F]{bodyOf: bodyOf, searches: map[F]*search[F]{}}
}

// Never reports whether no call of fn returns.
func (r *Returns[F]) Never(fn F) bool {
	s := r.searchOf(fn)
	for len(r.work) > 0 {
		r.take(slice.Pop(&r.work))
	}
	return s.body != nil
}

func (r *Returns[F]) searchOf(fn F) *search[F] {
	s, known := r.searches[fn]
	if !known {
		s = &search[F]{body: r.bodyOf(fn)}
		r.searches[fn] = s
		if s.body != nil {
			s.seen = make([]bool, s.body.Graph.Len())
			r.reach(s, s.body.Graph.Entry())
		}
	}
	return s
}

func (r *Returns[F]) reach(s *search[F], b cfg.Block) {
	if !s.seen[b] {
		s.seen[b] = true
		r.work = append(r.work, step[F]{s, b})
	}
}

func (r *Returns[F]) take(at step[F]) {
	body := at.in.body
	if body == nil {
		return
	}
	if at.block == body.Exit {
		r.work = append(r.work, at.in.waiting...)
		*at.in = search[F]{}
		return
	}
	if fn, isCall := body.Calls[at.block]; isCall {
		if callee := r.searchOf(fn); callee.body != nil {
			callee.waiting = append(callee.waiting, at)
			return
		}
	}
	for _, succ := range body.Graph.Succs(at.block) {
		r.reach(at.in, succ)
	}
}
