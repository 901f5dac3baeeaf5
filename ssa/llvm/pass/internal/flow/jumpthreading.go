package flow

import (
	"slices"

	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/internal/facts"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// maxCopied is the most instructions that threading one block may duplicate.
const maxCopied = 6

// The budget is in steps of a search. A new block, instruction, phi or phi entry
// costs many, since every later pass has to read it.
const (
	threadingBase          = 1 << 18
	threadingStepsPerInstr = 48
	stepsPerAddition       = 32
	stepsPerUse            = 4 // that a repair looks up
)

// JumpThreading folds the branches that dominating branches decide, and sends an
// edge past a branch that it decides by itself, through a copy of the block.
//
//	p   q           p    q
//	 \ /            |    |
//	  b       ⇒     b'   b
//	 / \            |  / |
//	s   t           s    t
//
// A loop header is never copied, as that would give its loop a second entry.
func JumpThreading(c *work.Context) {
	c.RemoveUnreachable()
	if c.IsStraight() {
		return
	}
	t := work.Scratch[threader](c)
	t.Context, t.facts.Settled = c, t.outcomeOf
	t.budget, t.searched = c.NewBudget(threadingBase, threadingStepsPerInstr), c.SearchSteps()
	t.outcomes = t.outcomes[:0]
	t.hinted.Find(c.F)
	t.pending.Start(c.F)
	for b := range t.pending.Drain() {
		for !b.Removed() && t.improve(b) {
		}
	}
	for _, cond := range t.settled {
		c.EraseIfDead(cond)
	}
	t.settled = t.settled[:0]
}

type threader struct {
	*work.Context
	facts    facts.Finder
	pending  work.Worklist
	budget   work.Budget // which also ends the threading round an irreducible loop
	searched int         // of the context's SearchSteps, those that have been paid for

	settled  []*llvm.Value // the copies of conditions, kept to the end for what they tell of their operands
	outcomes []*llvm.Value // by ID of such a copy: the constant that it always is

	hinted   work.HintedHeaders
	edges    []work.Edge
	clones   []*llvm.Block
	versions []*llvm.Value // for each clone, what stands for each instruction of the block
	defs     []work.Definition
	decided  []decidedEdge
	copies   []*llvm.Value // by ID of a value in the block: what stands for it in the copy
	operands []work.Operand
	phis     []*llvm.Value
}

// A decidedEdge is an edge into a block, and where control then goes.
type decidedEdge struct {
	work.Edge
	target *llvm.Block
}

func (t *threader) improve(b *llvm.Block) bool {
	cond := fold.Condition(b)
	if cond == nil {
		return false
	}
	if known := t.constantAt(cond, facts.Point{Block: b}); known != nil {
		to := b.SuccFor(known)
		t.SetLoopsAsideIfLarge()
		t.pending.Add(to)
		for _, survivor := range t.JumpTo(b, to) {
			t.pending.Add(survivor)
		}
		return true
	}
	t.payForSearches()
	if t.budget.IsSpent() || b.SinglePred() != nil && !work.HasPhis(b) || b.IsPad() || work.IsHeader(b) {
		return false
	}
	t.budget.Spend(b.NumPreds())
	t.decided = t.decided[:0]
	var cases fold.Cases
	undecided := false
	for pred, i := range b.Preds() {
		known := t.constantAt(cond, facts.Point{Pred: pred, Block: b})
		if known == nil || !work.CanRedirect(pred) {
			undecided = true
			continue
		}
		if len(t.decided) == 0 {
			cases = fold.CasesOf(b)
		}
		t.decided = append(t.decided, decidedEdge{work.Edge{From: pred, Index: i}, cases.SuccFor(b, known)})
	}
	return len(t.decided) > 0 && t.threadDecided(b, undecided)
}

func (t *threader) payForSearches() {
	t.budget.Spend(t.SearchSteps() - t.searched)
	t.searched = t.SearchSteps()
}

// threadDecided makes one copy of b for each target of the decided edges. If
// there are no other edges, b itself serves the last target.
func (t *threader) threadDecided(b *llvm.Block, undecided bool) (changed bool) {
	slices.SortStableFunc(t.decided, func(x, y decidedEdge) int { return int(x.target.ID() - y.target.ID()) })
	size, copyable := t.measure(b)
	t.clones, t.versions = t.clones[:0], t.versions[:0]
	var last *llvm.Block
	for rest := t.decided; len(rest) > 0; {
		target := rest[0].target
		for t.edges = t.edges[:0]; len(rest) > 0 && rest[0].target == target; rest = rest[1:] {
			t.edges = append(t.edges, rest[0].Edge)
		}
		switch {
		case len(rest) == 0 && !undecided:
			last = target
		case copyable && t.canLeadTo(b, target) && t.affordCopy(b, target, size):
			t.thread(b, target)
		default:
			undecided = true
			continue
		}
		t.pending.Add(target)
	}
	if len(t.clones) == 0 && last == nil {
		return false
	}
	t.repairUses(b)
	t.foldPhisOf(b)
	if last != nil {
		for _, survivor := range t.JumpTo(b, last) {
			t.pending.Add(survivor)
		}
	}
	return true
}

// canLeadTo reports whether a copy of b may branch to target. A hinted loop takes
// only copies of its own latches: b may be the head of an irreducible loop around it.
func (t *threader) canLeadTo(b, target *llvm.Block) bool {
	return !t.MustKeepJoins() && (!t.hinted.Has(target) || target.Dominates(b))
}

func (t *threader) foldPhisOf(b *llvm.Block) {
	t.phis = slices.AppendSeq(t.phis[:0], b.Phis())
	t.FoldPhis(t.phis, func(user *llvm.Value) { t.pending.Add(user.Block()) })
}

// A blockSize is what makes a block costly to copy.
type blockSize struct {
	phis     int
	copied   int // instructions that a copy keeps
	escaping int // values that other blocks use
}

// measure also reports whether b may be copied.
func (t *threader) measure(b *llvm.Block) (size blockSize, ok bool) {
	for v := b.First(); v != b.Terminator(); v = v.Next() {
		if !effects.CanCopy(v) {
			return size, false
		}
		if v.Op().IsDebug() {
			continue
		}
		feedsOnlyBranch, escapes := analysis.IsPure(v), false
		for user := range v.Uses() {
			if user.Op().IsDebug() {
				break
			}
			t.budget.Spend(1)
			if user.Block() != b && !effects.CanPassPhi(v, user) {
				return size, false
			}
			feedsOnlyBranch = feedsOnlyBranch && user == b.Terminator()
			escapes = escapes || user.Block() != b
		}
		t.budget.Spend(1)
		if escapes {
			size.escaping++
		}
		switch {
		case v.Op() == llvm.Phi:
			size.phis++
		case !feedsOnlyBranch:
			size.copied++
		}
		if size.copied > maxCopied {
			return size, false
		}
	}
	return size, true
}

// affordCopy pays for a copy of b that leads t.edges to target.
//
// Repairs are paid for once they are done, and cannot stop halfway. A few can overdraw the
// budget only by a few times the function's size. For more, the worst case must be covered.
func (t *threader) affordCopy(b, target *llvm.Block, size blockSize) bool {
	const fewRepairs = 8
	t.payForSearches()
	if t.budget.IsSpent() {
		return false
	}
	if len(t.clones) == 0 && size.escaping > fewRepairs {
		if entries := size.escaping * t.RepairBound(b); !t.budget.Covers(stepsPerAddition * entries) {
			return false
		}
	}
	return t.budget.Afford(stepsPerAddition * (1 + size.copied + size.phis*len(t.edges) + countPhis(target)))
}

// thread sends t.edges to target through a copy of b.
func (t *threader) thread(b, target *llvm.Block) {
	t.CountMany(work.EdgeThreaded, len(t.edges))
	t.SetLoopsAsideIfLarge()
	clone := t.Funnel(b, t.edges)
	t.copyInto(clone, b)
	for phi := range target.Phis() {
		phi.AddIncoming(t.copyOf(phi.IncomingFor(b), b), clone)
	}
	if work.HasHint(b) && target.Dominates(b) { // the copy is one more latch of the same loop
		clone.Terminator().CopyMetadata(work.LoopHint, b.Terminator())
	}
	t.settle(b, clone, target)
	clone.SetSucc(0, target)
	t.clones = append(t.clones, clone)
}

// settle notes how b's comparison comes out in a clone, which has no branch to show it. A run
// of tests of one variable is then threaded to its end, and not just past every second test.
func (t *threader) settle(b, clone, target *llvm.Block) {
	cond := t.copyOf(fold.Condition(b), b)
	if b.Terminator().Op() != llvm.Br || b.Succ(0) == b.Succ(1) || cond.Op() != llvm.ICmp || cond.Block() != clone {
		return
	}
	t.outcomes = slice.Extend(t.outcomes, cond.ID()+1)
	t.outcomes[cond.ID()] = t.F.Bool(target == b.Succ(0))
	t.settled = append(t.settled, cond)
}

func (t *threader) outcomeOf(v *llvm.Value) *llvm.Value {
	if v.ID() >= len(t.outcomes) {
		return nil
	}
	return t.outcomes[v.ID()]
}

// repairUses gives each use beyond b the version of its value that reaches it.
// Doing so for all the clones at once looks at each use only once.
func (t *threader) repairUses(b *llvm.Block) {
	if len(t.clones) == 0 {
		return
	}
	inB := func(at *llvm.Block) bool { return at == b }
	perClone := len(t.versions) / len(t.clones)
	for i, v := 0, b.First(); i < perClone; i, v = i+1, v.Next() {
		t.operands = work.AppendUsesOutside(t.operands[:0], v, inB)
		t.defs = append(t.defs[:0], work.Definition{Block: b.ID(), Value: v})
		for k, clone := range t.clones {
			t.defs = append(t.defs, work.Definition{Block: clone.ID(), Value: t.versions[k*perClone+i]})
		}
		for _, use := range t.operands {
			if !use.User.Op().IsDebug() {
				t.budget.Spend(stepsPerUse)
			}
		}
		for _, phi := range t.Repair(t.defs, t.operands) {
			t.budget.Spend(stepsPerAddition * (1 + phi.NumOperands()))
			t.pending.Add(phi.Block())
		}
	}
	for _, clone := range t.clones {
		for v := range clone.Instrs() {
			if t.outcomeOf(v) == nil {
				t.EraseIfDead(v)
			}
		}
	}
}

// copyInto gives clone, which leads to b, the instructions of b but for its branch.
func (t *threader) copyInto(clone, b *llvm.Block) {
	t.copies = slice.Extend(t.copies, t.F.NumValues())
	for v := range b.Instrs() {
		t.copies[v.ID()] = nil
	}
	for v := b.First(); v != b.Terminator(); v = v.Next() {
		if v.Op() == llvm.Phi {
			t.copies[v.ID()] = v.IncomingFor(clone)
			t.versions = append(t.versions, t.copies[v.ID()])
			continue
		}
		copied := llvm.AtEnd(clone).Clone(v)
		for i, operand := range copied.Operands() {
			copied.SetOperand(i, t.copyOf(operand, b))
		}
		if simpler := fold.Simplify(copied); simpler != nil {
			copied.Erase()
			copied = simpler
		} else if !v.Op().IsDebug() {
			t.Count(work.InstrCopied)
		}
		t.copies[v.ID()] = copied
		t.versions = append(t.versions, copied)
	}
}

func (t *threader) copyOf(v *llvm.Value, b *llvm.Block) *llvm.Value {
	switch {
	case !v.Op().IsInstr() || v.Block() != b:
		return v
	case t.copies[v.ID()] == nil: // debug info may name a value before its definition
		return t.F.Poison(v.Type())
	}
	return t.copies[v.ID()]
}
