package flow

import "github.com/idom-go/idom/ssa/llvm/pass/internal/work"

// BreakCriticalEdges puts a block on each edge whose source has other edges out
// and whose target has other edges in, where LLVM allows one.
func BreakCriticalEdges(c *work.Context) {
	for b := range c.F.Blocks() {
		if b.NumSuccs() < 2 {
			continue
		}
		for i, succ := range b.Succs() {
			if succ.SinglePred() == nil && b.CanSplitEdge(i) {
				b.SplitEdge(i)
				c.Count(work.BlockAdded)
			}
		}
	}
}
