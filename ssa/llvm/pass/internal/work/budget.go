package work

// A Budget is the work that one run of a pass may still do. The pass pays from it
// for all that can outgrow the function: copies, phis, phi entries and searches.
// Ordinary code is far from using it up.
//
// Debug instructions neither add to a budget nor take from it, so that they never change the code.
type Budget int

// NewBudget returns a budget of some steps for each instruction and edge of the function,
// and a base, since a small function may grow manyfold at no real cost.
func (c *Context) NewBudget(base, stepsEach int) Budget {
	size := c.F.NumInstrs()
	if !c.IsStraight() {
		size += c.F.Graph().NumEdges()
	}
	return Budget(base + stepsEach*size)
}

// Spend pays for work that is done. It may overdraw the budget.
func (b *Budget) Spend(steps int) { *b -= Budget(steps) }

// Afford pays for work that is planned, or reports that too little is left.
func (b *Budget) Afford(steps int) bool {
	if !b.Covers(steps) {
		return false
	}
	b.Spend(steps)
	return true
}

// Covers reports whether so many steps are left.
func (b Budget) Covers(steps int) bool { return Budget(steps) <= b }

// IsSpent reports whether nothing is left.
func (b Budget) IsSpent() bool { return b <= 0 }

// IsLarge reports whether the function has so many blocks that an analysis
// which follows many edits can cost far more than a new one after them.
func (c *Context) IsLarge() bool { return c.F.NumBlocks() > 1024 }

// SetLoopsAsideIfLarge is for a pass that moves edges without asking for loops.
// Each edge could cost the forest a search of its whole loop.
func (c *Context) SetLoopsAsideIfLarge() {
	if c.IsLarge() {
		c.F.DropLoops()
	}
}
