package pass

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
)

// bypass sends the predecessors of a block that only jumps to its target.
//
//	p   q           p   q
//	 \ /             \  |
//	  b   r    ⇒      \ | r
//	   \ /             \|/
//	   next            next
func (s *simplifier) bypass(b *llvm.Block) bool {
	if b == s.f.Entry() || b.AddressTaken() || !onlyJumps(b) {
		return false
	}
	next := b.Succ(0)
	s.edges = appendEdgesInto(s.edges[:0], b)
	if next == b || !phisFeedOnly(b, next) || slices.ContainsFunc(s.edges, func(e edge) bool { return !canSkip(e.from, b) }) ||
		s.mixesLoopHints(b, next) {
		return false
	}

	// Give next all its new entries first: each redirection takes one from b.
	for phi := range next.Phis() {
		v := phi.IncomingFor(b)
		for _, e := range s.edges {
			phi.AddIncoming(translate(v, b, e.from), e.from)
		}
	}
	for _, e := range s.edges {
		s.passHint(b, next, e.from)
		e.from.SetSucc(e.index, next)
		s.work.add(e.from)
	}
	s.forgetVariables(b, next)
	s.f.RemoveBlocks(b)
	s.work.add(next)
	s.count(blockBypassed)
	return true
}

// onlyJumps reports whether b does nothing but pass through its phis and branch.
func onlyJumps(b *llvm.Block) bool {
	t := b.Terminator()
	if t.Op() != llvm.Br || t.NumOperands() != 0 {
		return false
	}
	v := t.Prev()
	for v != nil && v.Op().IsDebug() {
		v = v.Prev()
	}
	return v == nil || v.Op() == llvm.Phi
}

// phisFeedOnly reports whether b's phis serve only its entries in next's phis.
func phisFeedOnly(b, next *llvm.Block) bool {
	for phi := range b.Phis() {
		for user, i := range phi.Uses() {
			if user.Op().IsDebug() {
				continue
			}
			if user.Op() != llvm.Phi || user.Block() != next {
				return false
			}
			if _, from := user.Incoming(i); from != b {
				return false
			}
		}
	}
	return true
}

// canSkip reports whether pred may go straight to the target of b.
func canSkip(pred, b *llvm.Block) bool {
	next := b.Succ(0)
	if !canRedirect(pred) {
		return false
	}
	parallel := hasPhis(next) && leadsTo(pred, next)
	for phi := range next.Phis() {
		if parallel && phi.IncomingFor(pred) != translate(phi.IncomingFor(b), b, pred) {
			return false
		}
	}
	return true
}

func leadsTo(from, to *llvm.Block) bool {
	for _, succ := range from.Succs() {
		if succ == to {
			return true
		}
	}
	return false
}
