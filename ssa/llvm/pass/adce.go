package pass

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/df"
	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
)

// adce is the aggressive dead code elimination of Cytron et al. Only what has an
// effect is live at first. Then so are the operands of live instructions, and the
// branches on which a live block is control dependent. The rest goes, cycles of
// phis and needless branches included. Loops stay, since they may never end.
func adce(c *context) {
	c.removeUnreachable()
	l := &c.liveness
	l.context = c
	l.values, l.blocks = slice.Zeroed(l.values, c.f.NumValues()), slice.Zeroed(l.blocks, c.f.NumBlocks())
	l.unexplained, l.deadBranches = l.unexplained[:0], 0
	l.markEffects()
	l.markLoops()
	l.propagate()
	l.removeDead()
}

type liveness struct {
	*context
	values []bool // by ID
	blocks []blockLiveness
	work   []*llvm.Value
	path   []edge

	unexplained  []*llvm.Block // live, with their control dependences still to mark
	deadBranches int           // conditional ones
	frontier     []cfg.Block
}

type blockLiveness struct {
	live, explained bool
	visited, onPath bool
}

func isBranch(v *llvm.Value) bool { return v.Op() == llvm.Br || v.Op() == llvm.Switch }

func (l *liveness) markEffects() {
	for b := range l.f.Blocks() {
		if condition(b) != nil {
			l.deadBranches++
		}
		for v := b.First(); v != nil; v = v.Next() {
			if !isRemovable(v) && !isBranch(v) && !v.Op().IsDebug() {
				l.mark(v)
			}
		}
	}
}

// markLoops keeps each branch that closes a cycle, which leaves no cycle among
// the dead branches.
func (l *liveness) markLoops() {
	for l.path = append(l.path[:0], edge{l.f.Entry(), 0}); len(l.path) > 0; {
		top := &l.path[len(l.path)-1]
		if top.index == top.from.NumSuccs() {
			l.blocks[slice.Pop(&l.path).from.ID()].onPath = false
			continue
		}
		succ := top.from.Succ(top.index)
		top.index++
		if state := &l.blocks[succ.ID()]; state.onPath {
			l.mark(top.from.Terminator())
		} else if !state.visited {
			state.visited, state.onPath = true, true
			l.path = append(l.path, edge{succ, 0})
		}
	}
}

func (l *liveness) mark(v *llvm.Value) {
	if v.Op().IsInstr() && !l.values[v.ID()] {
		l.values[v.ID()] = true
		l.work = append(l.work, v)
		if isBranch(v) && v.NumOperands() > 0 {
			l.deadBranches--
		}
	}
}

func (l *liveness) markBlock(b *llvm.Block) {
	state := &l.blocks[b.ID()]
	if state.live {
		return
	}
	state.live = true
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
		for len(l.work) > 0 {
			v := slice.Pop(&l.work)
			l.markBlock(v.Block())
			for i, operand := range v.Operands() {
				l.mark(operand)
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
		l.frontier = l.post().AppendFrontier(l.frontier[:0], b, explained)
		l.blocks[b].explained = true
		for _, controller := range l.frontier {
			l.mark(l.f.Block(controller).Terminator())
		}
	}
}

func (l *liveness) removeDead() {
	var branching []*llvm.Block
	for b := range l.f.Blocks() {
		if condition(b) != nil && !l.values[b.Terminator().ID()] {
			branching = append(branching, b)
		}
		for v := range b.Instrs() {
			if !v.Op().IsTerminator() && !v.Op().IsDebug() && !l.values[v.ID()] {
				v.Erase()
				l.count(instrRemoved)
			}
		}
	}
	// Every way on from a dead branch leads to its post-dominator and does nothing.
	// Inner branches go first, so that what they forget is passed on to the outer join.
	for _, b := range slices.Backward(branching) {
		join := l.f.Block(l.post().Ipdom(b.ID()))
		for _, arm := range l.blocksOf(df.Controls(l.post(), b.ID())) {
			l.forgetVariables(arm, join)
		}
	}
	// No other pass needs the tree, and it can make the removal of edges slow.
	l.dropPost()
	for _, b := range branching {
		if !b.Removed() {
			l.jumpTo(b, b.Succ(0))
		}
	}
}
