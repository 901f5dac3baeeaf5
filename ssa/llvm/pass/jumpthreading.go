package pass

import (
	"cmp"
	"slices"

	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
)

// maxCopied is the most instructions that threading one block may duplicate.
const maxCopied = 6

// jumpThreading folds the branches that dominating branches decide, and sends an
// edge past a branch that it decides by itself, through a copy of the block.
//
//	p   q           p    q
//	 \ /            |    |
//	  b       ⇒     b'   b
//	 / \            |  / |
//	s   t           s    t
//
// A loop header is never copied, as that would give its loop a second entry.
func jumpThreading(c *context) {
	c.removeUnreachable()
	if c.isStraight() {
		return
	}
	t := &c.threader
	t.context = c
	// Threading round an irreducible loop could go on for ever.
	t.allowance = c.f.NumValues()
	t.hinted.find(c.f)
	t.work.start(c.f)
	for b := range t.work.drain() {
		for !b.Removed() && t.improve(b) {
		}
	}
}

type threader struct {
	*context
	work      worklist
	allowance int // of blocks and instructions that may still be added

	hinted   hintedHeaders
	edges    []edge
	clones   []*llvm.Block
	versions []*llvm.Value // for each clone, what stands for each instruction of the block
	defs     []definition
	decided  []decidedEdge
	copies   []*llvm.Value // by ID of a value in the block: what stands for it in the copy
	operands []operand
	phis     []*llvm.Value
}

// A decidedEdge is an edge into a block, and where control then goes.
type decidedEdge struct {
	edge
	target *llvm.Block
}

func (t *threader) improve(b *llvm.Block) bool {
	cond := condition(b)
	if cond == nil {
		return false
	}
	if known := t.constantAt(cond, point{block: b}); known != nil {
		to := b.Succ(takenEdge(b, known))
		t.work.add(to)
		for _, survivor := range t.jumpTo(b, to) {
			t.work.add(survivor)
		}
		return true
	}
	if b.SinglePred() != nil && !hasPhis(b) || b.IsPad() || t.isHeader(b) {
		return false
	}
	t.decided = t.decided[:0]
	undecided, targets := false, caseTargets{block: b}
	for pred, i := range b.Preds() {
		if known := t.constantAt(cond, point{pred, b}); known != nil && canRedirect(pred) {
			t.decided = append(t.decided, decidedEdge{edge{pred, i}, targets.of(known)})
		} else {
			undecided = true
		}
	}
	return len(t.decided) > 0 && t.threadDecided(b, undecided)
}

// caseTargets finds where a block's branch goes for many constants.
type caseTargets struct {
	block   *llvm.Block
	byValue map[*llvm.Value]*llvm.Block
}

func (c *caseTargets) of(value *llvm.Value) *llvm.Block {
	const fewCases = 8
	if c.block.NumSuccs() <= fewCases {
		return c.block.Succ(takenEdge(c.block, value))
	}
	if t := c.block.Terminator(); c.byValue == nil {
		c.byValue = make(map[*llvm.Value]*llvm.Block, t.NumCases())
		for i := range t.NumCases() {
			key, target := t.Case(i)
			c.byValue[key] = target
		}
	}
	return cmp.Or(c.byValue[value], c.block.Succ(0))
}

// threadDecided makes one copy of b for each target of the decided edges. If
// there are no other edges, b itself serves the last target.
func (t *threader) threadDecided(b *llvm.Block, undecided bool) (changed bool) {
	slices.SortStableFunc(t.decided, func(x, y decidedEdge) int { return int(x.target.ID() - y.target.ID()) })
	cost, copyable := copyCost(b)
	t.clones, t.versions = t.clones[:0], t.versions[:0]
	var last *llvm.Block
	for rest := t.decided; len(rest) > 0; {
		target := rest[0].target
		for t.edges = t.edges[:0]; len(rest) > 0 && rest[0].target == target; rest = rest[1:] {
			t.edges = append(t.edges, rest[0].edge)
		}
		switch {
		case len(rest) == 0 && !undecided:
			last = target
		case copyable && t.allowance > cost && t.canLeadTo(b, target):
			t.allowance -= 1 + cost
			t.thread(b, target)
		default:
			undecided = true
			continue
		}
		t.work.add(target)
	}
	if len(t.clones) == 0 && last == nil {
		return false
	}
	t.repairUses(b)
	t.foldPhisOf(b)
	if last != nil {
		for _, survivor := range t.jumpTo(b, last) {
			t.work.add(survivor)
		}
	}
	return true
}

// canLeadTo reports whether a copy of b may branch to target. A hinted loop takes
// only copies of its own latches: b may be the head of an irreducible loop around it.
func (t *threader) canLeadTo(b, target *llvm.Block) bool {
	return !t.mustKeepJoins() && (!t.hinted.has(target) || t.dominates(target, b))
}

func (t *threader) foldPhisOf(b *llvm.Block) {
	t.phis = slices.AppendSeq(t.phis[:0], b.Phis())
	t.foldPhis(t.phis, func(user *llvm.Value) { t.work.add(user.Block()) })
}

// copyCost counts the instructions that a copy of b would keep, and reports
// whether b may be copied.
func copyCost(b *llvm.Block) (cost int, ok bool) {
	for v := b.First(); v != b.Terminator(); v = v.Next() {
		if !canCopy(v) {
			return cost, false
		}
		feedsOnlyBranch := isPure(v)
		for user := range v.Uses() {
			if user.Block() != b && !canPassPhi(v, user) {
				return cost, false
			}
			feedsOnlyBranch = feedsOnlyBranch && (user == b.Terminator() || user.Op().IsDebug())
		}
		if v.Op() != llvm.Phi && !v.Op().IsDebug() && !feedsOnlyBranch {
			cost++
			if cost > maxCopied {
				return cost, false
			}
		}
	}
	return cost, true
}

// thread sends t.edges to target through a copy of b.
func (t *threader) thread(b, target *llvm.Block) {
	t.effort.events[edgeThreaded] += len(t.edges)
	clone := t.funnel(b, t.edges)
	t.copyInto(clone, b)
	for phi := range target.Phis() {
		phi.AddIncoming(t.copyOf(phi.IncomingFor(b), b), clone)
	}
	if hasHint(b) && t.dominates(target, b) { // the copy is one more latch of the same loop
		clone.Terminator().CopyMetadata(loopHint, b.Terminator())
	}
	clone.SetSucc(0, target)
	t.clones = append(t.clones, clone)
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
		t.operands = appendUsesOutside(t.operands[:0], v, inB)
		t.defs = append(t.defs[:0], definition{Block: b.ID(), Value: v})
		for k, clone := range t.clones {
			t.defs = append(t.defs, definition{Block: clone.ID(), Value: t.versions[k*perClone+i]})
		}
		for _, phi := range t.repair(t.defs, t.operands) {
			t.work.add(phi.Block())
		}
	}
	for _, clone := range t.clones {
		for v := range clone.Instrs() {
			t.eraseIfDead(v)
		}
	}
}

// copyInto gives clone, which leads to b, the instructions of b but for its branch.
func (t *threader) copyInto(clone, b *llvm.Block) {
	t.copies = slice.Extend(t.copies, t.f.NumValues())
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
		if simpler := t.simplify(copied); simpler != nil {
			copied.Erase()
			copied = simpler
		} else if !v.Op().IsDebug() {
			t.count(instrCopied)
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
		return t.f.Poison(v.Type())
	}
	return t.copies[v.ID()]
}
