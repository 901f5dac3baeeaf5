package cfg

// Steps returns the number of chunks of long lists that edits have searched.
func (g *Graph) Steps() int { return g.succFingers.steps + g.predFingers.steps }
