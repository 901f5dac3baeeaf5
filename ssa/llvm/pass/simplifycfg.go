package pass

import "github.com/idom-go/idom/ssa/llvm"

// simplifyCFG applies local rewrites to each block, and again to the blocks
// around each change, until none applies.
func simplifyCFG(c *context) {
	c.removeUnreachable()
	s := &c.simplifier
	s.context, s.work = c, s.work[:0]
	s.queued = table(s.queued, c.f.NumBlocks())
	for b := range c.f.Blocks() {
		s.revisit(b)
		for v := range b.Instrs() {
			c.eraseIfDead(v)
		}
	}
	for i := 0; i < len(s.work); i++ {
		b := s.work[i]
		for !b.Removed() && s.simplify(b) {
		}
		s.queued[b.ID()] = false
	}
}

type simplifier struct {
	*context
	work    []*llvm.Block
	queued  []bool // by block ID
	phis    []*llvm.Value
	targets []*llvm.Block
	edges   []edge
}

// An edge is one successor slot of a block.
type edge struct {
	from  *llvm.Block
	index int
}

func appendEdgesInto(dst []edge, b *llvm.Block) []edge {
	for pred, i := range b.Preds() {
		dst = append(dst, edge{pred, i})
	}
	return dst
}

func (s *simplifier) revisit(b *llvm.Block) {
	if s.queued = extend(s.queued, s.f.NumBlocks()); !s.queued[b.ID()] {
		s.queued[b.ID()] = true
		s.work = append(s.work, b)
	}
}

// simplify makes one change to b, if there is any to make.
func (s *simplifier) simplify(b *llvm.Block) bool {
	s.simplifyPhis(b)
	return s.foldBranch(b) || s.merge(b) || s.bypass(b)
}

func (s *simplifier) simplifyPhis(b *llvm.Block) {
	s.phis = s.phis[:0]
	for phi := range b.Phis() {
		if !s.eraseIfDead(phi) {
			s.phis = append(s.phis, phi)
		}
	}
	s.foldPhis(s.phis, func(user *llvm.Value) { s.revisit(user.Block()) })
}

// foldBranch drops the edges that b cannot take, or that make no difference.
func (s *simplifier) foldBranch(b *llvm.Block) bool {
	cond := condition(b)
	if cond == nil {
		return false
	}
	if known := s.constantCondition(cond); known != nil {
		s.jump(b, b.Succ(takenEdge(b, known)))
		return true
	}
	if t := b.Terminator(); t.Op() == llvm.Switch {
		for i := t.NumCases() - 1; i >= 0; i-- {
			if _, target := t.Case(i); target == b.Succ(0) {
				t.RemoveCase(i)
				s.revisit(target)
			}
		}
	}
	if b.NumSuccs() == 1 || b.NumSuccs() == 2 && b.Succ(0) == b.Succ(1) {
		s.jump(b, b.Succ(0))
		return true
	}
	return false
}

// constantCondition returns the constant that cond is, or folds to, or nil.
func (s *simplifier) constantCondition(cond *llvm.Value) *llvm.Value {
	switch cond.Op() {
	case llvm.ConstInt:
		return cond
	case llvm.ICmp:
		return fold(s.f, cond, cond.Operand(0), cond.Operand(1))
	}
	return nil
}

// jump makes b go straight to one of its successors.
func (s *simplifier) jump(b, to *llvm.Block) {
	cond := condition(b)
	s.targets = s.targets[:0]
	for _, succ := range b.Succs() {
		if succ != to {
			s.targets = append(s.targets, succ)
		}
	}
	b.SetBr(to)
	s.count(branchFolded)
	s.eraseIfDead(cond)
	s.revisit(to)
	if len(s.targets) > 0 {
		for _, survivor := range s.removeCutOff(s.targets) {
			s.revisit(survivor)
		}
	}
}

// merge joins the straight line of blocks that b is in. It starts from the top,
// so that no instruction moves twice.
func (s *simplifier) merge(b *llvm.Block) bool {
	top := b
	for top.CanMergeIntoPred() {
		top = top.SinglePred()
	}
	merged := false
	for top.NumSuccs() == 1 && top.Succ(0).CanMergeIntoPred() {
		s.simplifyPhis(top.Succ(0))
		top.Succ(0).MergeIntoPred()
		s.count(blockMerged)
		merged = true
	}
	if merged {
		s.revisit(top)
	}
	return merged
}
