package loops

import (
	"slices"

	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// A loop is unrolled if it has at most maxTripCount iterations, of at most maxUnrolledSize instructions in all.
const maxTripCount, maxUnrolledSize = 32, 300

// maxUnrolledBulk also counts what the size takes as free, such as phis and plain branches.
// Otherwise each level of a nest could multiply the empty blocks that the level below has left.
const maxUnrolledBulk = 4 * maxUnrolledSize

// UnrollFull replaces a small loop with a constant trip count by a copy of its
// body for each iteration. An outer loop may follow once its inner ones have gone.
//
//	for (i = 0; i < 2; i++)   ⇒   a[0] = 0;
//	  a[i] = i;                   a[1] = 1;
//
// The same instructions run in the same order. The gain is in what the counter's constants fold,
// and in the arrays that sroa can then split.
func UnrollFull(c *work.Context) {
	unrollDemanded(c)
	if c.F.Attrs().Has(llvm.OptSize) {
		return
	}
	for _, l := range naturalLoops(c) {
		if !l.Exists() || len(l.Children()) > 0 {
			continue
		}
		if evaluateClosed(c, l) {
			continue
		}
		iterations := constantTrips(c, l)
		if iterations == 0 || hintSays(c, l, "llvm.loop.unroll.disable", "llvm.loop.unroll.count", "llvm.loop.disable_nonforced") {
			continue
		}
		blocks, _ := blocksIfSmall(c, l, maxUnrolledSize/iterations)
		if blocks != nil && iterations*bulkOf(blocks) <= maxUnrolledBulk {
			count, _ := analysis.Of(c.F).TripCount(l)
			unroll(c, l, blocks, iterations, countedTest(l, count.Exiting, iterations))
		}
	}
}

// constantTrips returns the most times that the header runs, if that is a small constant, and otherwise 0.
func constantTrips(c *work.Context, l *loop.Loop) int {
	if count, ok := analysis.Of(c.F).TripCount(l); ok {
		if n, ok := count.Backedges.Resized(64).Constant(); ok && 0 <= n && n < maxTripCount {
			return int(n) + 1
		}
	}
	return 0
}

// countedTest returns the test of a block that leaves its loop in a given iteration.
func countedTest(l *loop.Loop, b *llvm.Block, iterations int) *exitTest {
	stays := l.Contains(b.Succ(0).ID())
	outcomes := slices.Repeat([]*llvm.Value{b.Func().Bool(stays)}, iterations)
	outcomes[iterations-1] = b.Func().Bool(!stays)
	return &exitTest{block: b, value: fold.Condition(b), outcomes: outcomes}
}

// evaluateClosed unrolls a loop that computes on constants alone, as one does that takes the
// logarithm of a constant. All of it folds, and the result may be needed as a constant.
func evaluateClosed(c *work.Context, l *loop.Loop) bool {
	const maxIterations, maxBulk = 130, 32 // enough to go through the bits of any number
	if !isClosed(l, c.F.Block(l.Header())) || len(l.Latches()) != 1 {
		return false
	}
	blocks, _ := blocksIfSmall(c, l, maxBulk)
	if blocks == nil || bulkOf(blocks) > maxBulk || hintSays(c, l, "llvm.loop.unroll.disable") ||
		slices.ContainsFunc(blocks, func(b *llvm.Block) bool { return !isClosed(l, b) }) {
		return false
	}
	steps := work.Budget(3 * maxIterations * maxBulk)
	test := simulate(c.F, l, maxIterations, &steps)
	return test != nil && unroll(c, l, blocks, len(test.outcomes), test)
}

// isClosed reports whether b does only arithmetic, on integer constants and on the values of its loop.
func isClosed(l *loop.Loop, b *llvm.Block) bool {
	for v := range b.Instrs() {
		switch op := v.Op(); {
		case op.IsDebug():
			continue
		case !op.IsBinary() && !op.IsCast() && op != llvm.ICmp && op != llvm.Select && op != llvm.Phi && op != llvm.Br:
			return false
		}
		for _, operand := range v.Operands() {
			if operand.Op() != llvm.ConstInt && analysis.IsInvariant(l, operand) {
				return false
			}
		}
	}
	return true
}

// bulkOf counts all the instructions of some blocks, debug info apart.
func bulkOf(blocks []*llvm.Block) (bulk int) {
	for _, b := range blocks {
		for v := range b.Instrs() {
			if !v.Op().IsDebug() {
				bulk++
			}
		}
	}
	return bulk
}

// unroll peels iterations off the loop, and folds each. The last leads on to the loop, which the
// outcome of its test then cuts off. It reports false if the loop can have no preheader.
func unroll(c *work.Context, l *loop.Loop, blocks []*llvm.Block, iterations int, test *exitTest) bool {
	header, latch := blocks[0], c.F.Block(l.Latches()[0])
	before := preheaderOf(c, l)
	if before == nil {
		return false
	}
	fresh := slices.ContainsFunc(blocks, declaresScope)
	copiers, copies := make([]*llvm.Copier, iterations), []*llvm.Block{before}
	for i := range copiers {
		copiers[i] = llvm.NewCopier(c.F, c.F)
		copiers[i].FreshScopes = fresh
		copies = append(copies, copiers[i].Blocks(blocks, copies[len(copies)-1])...)
	}
	// Link from the last iteration back, so that all of them come alive with the last edge.
	for i, copier := range slices.Backward(copiers) {
		from, next := copier.Block(latch), header
		if i+1 < iterations {
			next = copiers[i+1].Block(header)
		}
		for phi := range header.Phis() {
			heir := phi
			if i+1 < iterations {
				heir = copiers[i+1].Value(phi)
			}
			heir.AddIncoming(copier.Value(phi).IncomingFor(from), from)
		}
		from.Terminator().DropMetadata(work.LoopHint)
		for edge, succ := range from.Succs() {
			if succ == copier.Block(header) {
				from.SetSucc(edge, next)
			}
		}
	}
	for phi := range header.Phis() {
		copiers[0].Value(phi).AddIncoming(phi.IncomingFor(before), before)
	}
	before.Terminator().DropMetadata(work.LoopHint)
	before.SetSucc(0, copiers[0].Block(header))
	reconnect(c, blocks, copiers...)
	test.decide(copiers)
	for _, b := range copies[1:] {
		foldBlock(c, b)
	}
	c.Count(work.LoopUnrolled)
	return true
}

// isScopeDecl reports whether v starts an alias scope, which holds within one iteration only.
func isScopeDecl(v *llvm.Value) bool { return v.Intrinsic() == intrinsic.ScopeDecl }

func declaresScope(b *llvm.Block) bool {
	return slices.ContainsFunc(slices.Collect(b.Instrs()), isScopeDecl)
}

// decide gives the copies of a test their outcomes. A part of a condition decides only the last.
func (t *exitTest) decide(copiers []*llvm.Copier) {
	for i, copier := range copiers {
		if t.value == fold.Condition(t.block) || i == len(copiers)-1 {
			copier.Block(t.block).Terminator().SetOperand(0, t.outcomes[i])
		}
	}
}

// foldBlock simplifies the instructions of a block, and its branch if that is decided.
func foldBlock(c *work.Context, b *llvm.Block) {
	if b.Removed() {
		return
	}
	for v := range b.Instrs() {
		if simpler := fold.Simplify(v); simpler != nil && simpler != v {
			v.ReplaceAllUses(simpler)
			v.Erase()
		}
	}
	if cond := fold.Condition(b); cond != nil && cond.Op() == llvm.ConstInt {
		c.JumpTo(b, b.SuccFor(cond))
	}
}
