package pass

// breakCriticalEdges puts a block on each edge whose source has other edges out
// and whose target has other edges in, where LLVM allows one.
func breakCriticalEdges(c *context) {
	for b := range c.f.Blocks() {
		if b.NumSuccs() < 2 {
			continue
		}
		for i, succ := range b.Succs() {
			if succ.SinglePred() == nil && b.CanSplitEdge(i) {
				b.SplitEdge(i)
				c.count(blockAdded)
			}
		}
	}
}
