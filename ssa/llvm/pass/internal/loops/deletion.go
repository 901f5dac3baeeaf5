package loops

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// Delete removes each loop that must end and leaves no trace but values that have a closed form.
// An outer loop may follow once its inner ones have gone.
//
//	for (i = 0; i < n; i++)   ⇒   sum += 3 * max(n, 0);
//	  sum += 3;
//
// Running for ever can be observed too. So the end must be shown by a counter, or promised by
// mustprogress.
func Delete(c *work.Context) {
	for _, l := range naturalLoops(c) {
		deleteIfIdle(c, l)
	}
}

func deleteIfIdle(c *work.Context, l *loop.Loop) bool {
	if !l.Exists() || len(l.Children()) > 0 || slices.ContainsFunc(c.BlocksOf(l.Blocks()), hasEffect) {
		return false
	}
	blocks := blocksInOrder(c, l)
	if !replaceResults(c, l, blocks) || !mustEnd(c, l) {
		return false
	}
	exits := l.ExitEdges()
	return len(exits) > 0 && arriveAlike(c, exits) && bypass(c, l, blocks, exits[0])
}

func hasEffect(b *llvm.Block) bool {
	for v := b.First(); v != nil; v = v.Next() {
		if !analysis.IsRemovable(v) && v.Op() != llvm.Br && v.Op() != llvm.Switch && !v.Op().IsDebug() {
			return true
		}
	}
	return b.AddressTaken()
}

// mustEnd reports whether a loop without effects is sure to end, or is undefined if it does not.
func mustEnd(c *work.Context, l *loop.Loop) bool {
	_, counted := analysis.Of(c.F).TripCount(l)
	lacksPromise := func(latch *llvm.Block) bool { return !hasHintNamed(latch, []string{"llvm.loop.mustprogress"}) }
	if counted || c.F.Attrs().Has(llvm.MustProgress) {
		return true
	}
	return !slices.ContainsFunc(c.BlocksOf(l.Latches()), lacksPromise)
}

// arriveAlike reports whether the edges lead to one block, with the same values for its phis.
func arriveAlike(c *work.Context, edges []cfg.Edge) bool {
	first := edges[0]
	for _, e := range edges {
		if e.To != first.To {
			return false
		}
		for phi := range c.F.Block(e.To).Phis() {
			if phi.IncomingFor(c.F.Block(e.From)) != phi.IncomingFor(c.F.Block(first.From)) {
				return false
			}
		}
	}
	return true
}

func bypass(c *work.Context, l *loop.Loop, blocks []*llvm.Block, out cfg.Edge) bool {
	preheader := preheaderOf(c, l)
	header, exit := c.F.Block(l.Header()), c.F.Block(out.To)
	if preheader == nil {
		return false
	}
	for phi := range exit.Phis() {
		phi.AddIncoming(phi.IncomingFor(c.F.Block(out.From)), preheader)
	}
	for _, b := range blocks {
		c.ForgetVariables(b, exit)
	}
	preheader.Terminator().DropMetadata(work.LoopHint)
	preheader.SetSucc(0, exit)
	c.RemoveCutOff([]*llvm.Block{header})
	c.Count(work.LoopDeleted)
	return true
}
