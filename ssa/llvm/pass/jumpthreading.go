package pass

import (
	"slices"
	"strings"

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
	if c.removeUnreachable(); c.isStraight() {
		return
	}
	t := &c.threader
	t.context = c
	// Threading round an irreducible loop could go on for ever.
	t.allowance = c.f.NumValues()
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

	edges    []edge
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
	undecided := false
	for pred, i := range b.Preds() {
		if known := t.constantAt(cond, point{pred, b}); known != nil && canRedirect(pred) {
			t.decided = append(t.decided, decidedEdge{edge{pred, i}, b.Succ(takenEdge(b, known))})
		} else {
			undecided = true
		}
	}
	return len(t.decided) > 0 && t.threadDecided(b, undecided)
}

// threadDecided makes one copy of b for each target of the decided edges. If
// there are no other edges, b itself serves the last target.
func (t *threader) threadDecided(b *llvm.Block, undecided bool) (changed bool) {
	slices.SortStableFunc(t.decided, func(x, y decidedEdge) int { return int(x.target.ID() - y.target.ID()) })
	cost, copyable := copyCost(b)
	for rest := t.decided; len(rest) > 0; changed = true {
		target := rest[0].target
		for t.edges = t.edges[:0]; len(rest) > 0 && rest[0].target == target; rest = rest[1:] {
			t.edges = append(t.edges, rest[0].edge)
		}
		t.work.add(target)
		if len(rest) == 0 && !undecided {
			t.foldPhisOf(b)
			for _, survivor := range t.jumpTo(b, target) {
				t.work.add(survivor)
			}
			return true
		}
		if t.allowance -= 1 + cost; !copyable || t.allowance < 0 {
			return changed
		}
		t.thread(b, target)
	}
	t.foldPhisOf(b)
	return true
}

func (t *threader) foldPhisOf(b *llvm.Block) {
	t.phis = slices.AppendSeq(t.phis[:0], b.Phis())
	t.foldPhis(t.phis, func(user *llvm.Value) { t.work.add(user.Block()) })
}

// copyCost counts the instructions that a copy of b would keep, and reports
// whether b may be copied.
func copyCost(b *llvm.Block) (cost int, ok bool) {
	for v := b.First(); v != b.Terminator(); v = v.Next() {
		if v.Op() == llvm.Alloca || v.Op() == llvm.Call && !canCopyCall(v) {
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
			if cost++; cost > maxCopied {
				return cost, false
			}
		}
	}
	return cost, true
}

func canCopyCall(v *llvm.Value) bool {
	// Assembly may define labels, and these intrinsics stand for their place in the code.
	name := v.CalleeName()
	if strings.HasPrefix(name, "llvm.") && !v.Attrs().Has(llvm.NoUnwind) {
		return false // its attributes have been left for LLVM to fill in, and it may be convergent
	}
	return v.Attrs()&(llvm.Convergent|llvm.NoDuplicate|llvm.ReturnsTwice) == 0 && v.Callee().Op() != llvm.InlineAsm &&
		!strings.HasPrefix(name, "llvm.coro.") && name != "llvm.experimental.noalias.scope.decl"
}

// thread sends t.edges to target through a copy of b.
func (t *threader) thread(b, target *llvm.Block) {
	t.effort.events[edgeThreaded] += len(t.edges)
	clone := t.funnel(b, t.edges)
	t.copyInto(clone, b)
	for phi := range target.Phis() {
		phi.AddIncoming(t.copyOf(phi.IncomingFor(b), b), clone)
	}
	t.passHint(b, target, clone)
	clone.SetSucc(0, target)

	inB := func(at *llvm.Block) bool { return at == b }
	for v := range b.Instrs() {
		if t.operands = appendUsesOutside(t.operands[:0], v, inB); len(t.operands) > 0 {
			for _, phi := range t.repair([]definition{{Block: b.ID(), Value: v}, {Block: clone.ID(), Value: t.copies[v.ID()]}}, t.operands) {
				t.work.add(phi.Block())
			}
		}
	}
	for v := range clone.Instrs() {
		t.eraseIfDead(v)
	}
}

// copyInto gives clone, which leads to b, the instructions of b but for its branch.
func (t *threader) copyInto(clone, b *llvm.Block) {
	t.copies = extend(t.copies, t.f.NumValues())
	for v := b.First(); v != b.Terminator(); v = v.Next() {
		if v.Op() == llvm.Phi {
			t.copies[v.ID()] = v.IncomingFor(clone)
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
	}
}

func (t *threader) copyOf(v *llvm.Value, b *llvm.Block) *llvm.Value {
	if v.Op().IsInstr() && v.Block() == b {
		return t.copies[v.ID()]
	}
	return v
}
