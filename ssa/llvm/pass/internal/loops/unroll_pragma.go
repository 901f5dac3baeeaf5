package loops

import (
	"math"
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// A pragma that asks for full unrolling is obeyed whether or not that pays, since a program may
// need the counter to be a constant. One loop may grow to maxDemanded instructions, and all the
// loops of a function by maxDemandedInAll more than ten times its size.
const maxDemanded, maxDemandedInAll = 100_000, 400_000

// demandedIterations returns the most iterations for which a hint of the loop asks for full unrolling, or 0.
func demandedIterations(c *work.Context, l *loop.Loop) (most int) {
	for _, latch := range c.BlocksOf(l.Latches()) {
		if hasHintNamed(latch, []string{"llvm.loop.unroll.full", "llvm.loop.unroll.enable"}) {
			return math.MaxInt32
		}
		if fields := hintNamed(latch, []string{"llvm.loop.unroll.count"}); len(fields) == 2 {
			count, _ := fields[1].Value.(*llvm.Value)
			if count != nil {
				n, _ := count.Uint64()
				most = int(min(n, maxDemanded))
			}
		}
	}
	return most
}

// unrollDemanded takes inner loops first. One whose bound is the counter of an outer
// loop gets its trip count only when that is unrolled, so the loops are then met again.
func unrollDemanded(c *work.Context) {
	// A loop that proves too long costs steps but no growth, and must not keep the others from growing.
	growth, steps := c.NewBudget(maxDemandedInAll, 10), c.NewBudget(5*maxDemandedInAll, 50)
	for again := true; again; {
		again = false
		for _, l := range naturalLoops(c) {
			if !l.Exists() || l.Depth() > maxNesting || growth.IsSpent() || steps.IsSpent() {
				continue
			}
			most, isOuter := demandedIterations(c, l), len(l.Children()) > 0
			if most > 0 && !hintSays(c, l, "llvm.loop.unroll.disable") && obey(c, l, most, &growth, &steps) {
				again = again || isOuter
			}
		}
	}
}

func obey(c *work.Context, l *loop.Loop, most int, growth, steps *work.Budget) bool {
	mergeLatches(c, l)
	blocks := blocksInOrder(c, l)
	if len(l.Latches()) != 1 || slices.ContainsFunc(blocks, func(b *llvm.Block) bool { return !canRepeat(l, b) }) {
		return false
	}
	bulk := bulkOf(blocks)
	for _, b := range blocks {
		bulk += max(0, b.NumSuccs()-2) // each case of a switch is copied too
	}
	// A loop that tests at its top meets its header once more than it runs its body.
	latchLeaves := slices.ContainsFunc(l.ExitEdges(), func(e cfg.Edge) bool { return e.From == l.Latches()[0] })
	if !latchLeaves && most < math.MaxInt32 {
		most++
	}
	test := simulate(c.F, l, min(most, maxDemanded/bulk), steps)
	return test != nil && growth.Afford(len(test.outcomes)*bulk) && unroll(c, l, blocks, len(test.outcomes), test)
}

// canRepeat reports whether each iteration may have a copy of b. That is more than [effects.CanCopy]
// allows: the pragma vouches for assembly, and the lanes of a GPU still meet once in each iteration.
func canRepeat(l *loop.Loop, b *llvm.Block) bool {
	for v := b.First(); v != nil; v = v.Next() {
		switch op := v.Op(); {
		case op == llvm.IndirectBr, v.Flags()&llvm.UnknownFlag != 0:
			return false
		case v.Attrs()&(llvm.NoDuplicate|llvm.ReturnsTwice) != 0:
			return false
		case v.Type().Kind() == llvm.TokenKind, intrinsic.IsOfCoroutine(v.CalleeName()):
			return false
		}
		for user := range v.Uses() {
			needsPhi := !l.Contains(user.Block().ID()) && !user.Op().IsDebug()
			if needsPhi && (v.Op() == llvm.CallBr || !effects.CanPassPhi(v, user)) {
				return false
			}
		}
	}
	return !b.AddressTaken()
}
