package flow

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// maxNewEntries is the most phi entries that it is worth to be rid of one jump.
const maxNewEntries = 1000

// An edge may be moved again when its new target goes too, and takes an entry of
// each phi along, so the pass has a budget. It is in edges and cases looked at, by
// the dominator tree too, and also pays for the removal of cases and of edges to pads.
const (
	baseSteps     = 1 << 16
	stepsPerInstr = 16
	stepsPerEntry = 8
)

// bypassChain bypasses the blocks that only jump, from b on. The last goes
// first, so that each edge moves once, straight to the end of the chain.
func (s *simplifier) bypassChain(b *llvm.Block) bool {
	s.chain = s.chain[:0]
	s.Seen.Clear(s.F.NumBlocks())
	for link := b; !s.budget.IsSpent() && onlyJumps(link) && s.Seen.Add(link.ID()); link = link.Succ(0) {
		s.chain = append(s.chain, link)
		s.budget.Spend(1)
	}
	for _, link := range slices.Backward(s.chain) {
		s.bypass(link)
	}
	return b.Removed()
}

// bypass sends the predecessors of a block that only jumps to its target.
//
//	p   q           p   q
//	 \ /             \  |
//	  b   r    ⇒      \ | r
//	   \ /             \|/
//	   next            next
func (s *simplifier) bypass(b *llvm.Block) {
	next := b.Succ(0)
	if b == s.F.Entry() || b.AddressTaken() || next == b || work.HasHint(b) {
		return
	}
	if b.SinglePred() == nil && (s.hinted.Has(next) || s.MustKeepJoins()) {
		return
	}
	s.edges = work.AppendEdgesInto(s.edges[:0], b)
	phis := countPhis(next)
	s.budget.Spend(len(s.edges) + phis)
	if (len(s.edges)-1)*(phis-countPhis(b)) > maxNewEntries || !phisFeedOnly(b, next) {
		return
	}
	if !s.budget.Afford(stepsPerEntry * len(s.edges) * phis) {
		return
	}
	if slices.ContainsFunc(s.edges, func(e work.Edge) bool { return !canSkip(e.From, b) }) {
		return
	}

	// Give next all its new entries first: each redirection takes one from b.
	for phi := range next.Phis() {
		v := phi.IncomingFor(b)
		for _, e := range s.edges {
			phi.AddIncoming(translate(v, b, e.From), e.From)
		}
	}
	s.SetLoopsAsideIfLarge()
	searched := s.SearchSteps()
	for _, e := range s.edges {
		e.From.SetSucc(e.Index, next)
		s.pending.Add(e.From)
	}
	s.budget.Spend(s.SearchSteps() - searched)
	s.ForgetVariables(b, next)
	s.F.RemoveBlocks(b)
	s.pending.Add(next)
	s.Count(work.BlockBypassed)
}

func countPhis(b *llvm.Block) (n int) {
	for v := b.First(); v.Op() == llvm.Phi; v = v.Next() {
		n++
	}
	return n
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
				break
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
	if !work.CanRedirect(pred) || work.HasHint(pred) {
		return false
	}
	for phi := range next.Phis() {
		direct := phi.IncomingFor(pred)
		if direct == nil {
			break
		}
		if direct != translate(phi.IncomingFor(b), b, pred) { // two edges from pred cannot differ
			return false
		}
	}
	return true
}

// translate returns what v, as seen in b, is on arrival from pred.
func translate(v *llvm.Value, b, pred *llvm.Block) *llvm.Value {
	if v.Op() == llvm.Phi && v.Block() == b {
		return v.IncomingFor(pred)
	}
	return v
}
