package flow

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/df"
	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// ADCE is the aggressive dead code elimination of Cytron et al. Only what has an
// effect is live at first. Then so are the operands of live instructions, and the
// branches on which a live block is control dependent. The rest goes, cycles of
// phis and needless branches included. Loops stay, since they may never end.
//
//	  br i1 %c, label %a, label %b   ⇒   br label %b
//	a:
//	  %unused = add i32 %x, 1
//	  br label %b
//
// If no live block depends on a branch, each of its ways meets the same effects in the same order,
// so any of them will do.
func ADCE(c *work.Context) {
	c.RemoveUnreachable()
	l := work.Scratch[liveness](c)
	l.Context = c
	l.keepPostDom = c.F.HasPostDom()
	l.values, l.blocks = slice.Zeroed(l.values, c.F.NumValues()), slice.Zeroed(l.blocks, c.F.NumBlocks())
	l.unexplained, l.deadBranches = l.unexplained[:0], 0
	l.markEffects()
	l.markLoops()
	l.propagate()
	l.removeDead()
}

type liveness struct {
	*work.Context
	values  []bool // by ID
	blocks  []blockLiveness
	pending []*llvm.Value
	path    []work.Edge

	unexplained  []*llvm.Block // live, with their control dependences still to mark
	deadBranches int           // conditional ones
	frontier     []cfg.Block
	keepPostDom  bool // someone else has asked for it
}

type blockLiveness struct {
	live, explained bool
	visited, onPath bool
}

func isBranch(v *llvm.Value) bool { return v.Op() == llvm.Br || v.Op() == llvm.Switch }

func (l *liveness) markEffects() {
	for b := range l.F.Blocks() {
		if fold.Condition(b) != nil {
			l.deadBranches++
		}
		for v := b.First(); v != nil; v = v.Next() {
			if !v.Op().IsDebug() && !isBranch(v) && !analysis.IsRemovable(v) {
				l.mark(v)
			}
		}
	}
}

// markLoops keeps each branch that closes a cycle, which leaves no cycle among
// the dead branches.
func (l *liveness) markLoops() {
	for l.path = append(l.path[:0], work.Edge{From: l.F.Entry(), Index: 0}); len(l.path) > 0; {
		top := &l.path[len(l.path)-1]
		if top.Index == top.From.NumSuccs() {
			l.blocks[slice.Pop(&l.path).From.ID()].onPath = false
			continue
		}
		succ := top.From.Succ(top.Index)
		top.Index++
		if state := &l.blocks[succ.ID()]; state.onPath {
			l.mark(top.From.Terminator())
		} else if !state.visited {
			state.visited, state.onPath = true, true
			l.path = append(l.path, work.Edge{From: succ, Index: 0})
		}
	}
}

func (l *liveness) mark(v *llvm.Value) {
	if v.Op().IsInstr() && !l.values[v.ID()] {
		l.values[v.ID()] = true
		l.pending = append(l.pending, v)
	}
}

func (l *liveness) markBlock(b *llvm.Block) {
	if !l.blocks[b.ID()].live {
		l.markNewBlock(b)
	}
}

func (l *liveness) markNewBlock(b *llvm.Block) {
	l.blocks[b.ID()].live = true
	// The only way into a live block is live, which settles most branches without a tree.
	if pred := b.SinglePred(); pred != nil {
		l.mark(pred.Terminator())
	} else {
		l.unexplained = append(l.unexplained, b)
	}
}

func (l *liveness) propagate() {
	explained := func(b cfg.Block) bool { return l.blocks[b].explained }
	for {
		for len(l.pending) > 0 {
			v := slice.Pop(&l.pending)
			if isBranch(v) && v.NumOperands() > 0 {
				l.deadBranches--
			}
			l.markBlock(v.Block())
			for i := range v.NumOperands() {
				l.mark(v.Operand(i))
				if v.Op() == llvm.Phi {
					_, pred := v.Incoming(i)
					l.markBlock(pred)
				}
			}
		}
		if l.deadBranches == 0 || len(l.unexplained) == 0 {
			return
		}
		b := slice.Pop(&l.unexplained).ID()
		l.frontier = l.F.PostDom().AppendFrontier(l.frontier[:0], b, explained)
		l.blocks[b].explained = true
		for _, controller := range l.frontier {
			l.mark(l.F.Block(controller).Terminator())
		}
	}
}

func (l *liveness) removeDead() {
	var branching []*llvm.Block
	for b := range l.F.Blocks() {
		if fold.Condition(b) != nil && !l.values[b.Terminator().ID()] {
			branching = append(branching, b)
		}
		for v := range b.Instrs() {
			if !l.values[v.ID()] && !v.Op().IsTerminator() && !v.Op().IsDebug() {
				v.Erase()
				l.Count(work.InstrRemoved)
			}
		}
	}
	// Every way on from a dead branch leads to its post-dominator and does nothing.
	// Inner branches go first, so that what they forget is passed on to the outer join.
	for _, b := range slices.Backward(branching) {
		join := l.F.Block(l.F.PostDom().Ipdom(b.ID()))
		for _, arm := range l.BlocksOf(df.Controls(l.F.PostDom(), b.ID())) {
			l.ForgetVariables(arm, join)
		}
	}
	// No other pass needs the tree, and it can make the removal of edges slow.
	if !l.keepPostDom {
		l.F.DropPostDom()
	}
	for _, b := range branching {
		if !b.Removed() {
			l.JumpTo(b, b.Succ(0))
		}
	}
}
