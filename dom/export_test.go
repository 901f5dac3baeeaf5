package dom

import "fmt"

// SetBudget changes the multiple of the graph's size that an update may spend.
func (t *Tree) SetBudget(factor int) { t.budget = budget{factor: factor} }

// SetSteps changes the number of steps that an update may spend.
func (t *Tree) SetSteps(steps int) { t.budget = budget{base: steps} }

// Solved returns the number of blocks in the last computation from scratch.
func (t *Tree) Solved() int { return t.solver.Len() }

// SetWideJoin changes the number of predecessors above which a join is wide.
func (t *Tree) SetWideJoin(preds int) { t.wideJoin = preds }

// Steps returns the engine's steps, and those of the walks through endless loops.
func (p *PostTree) Steps() int {
	p.catchUp()
	return p.tree.Steps() + p.sinks.steps
}

// CheckTour verifies that the tour is a well-linked list with increasing
// labels, whose nesting agrees with the idoms.
func (t *Tree) CheckTour() error {
	entry := t.graph.Entry()
	inside := entry
	for k := opening(entry); k != closing(entry); k = t.tour[k].next {
		next := t.tour[k].next
		switch {
		case t.tour[next].prev != k:
			return fmt.Errorf("token %d does not link back to %d", next, k)
		case t.tour[next].label <= t.tour[k].label:
			return fmt.Errorf("labels do not increase after token %d", k)
		case next.opens() && t.idom[next.block()] == inside:
			inside = next.block()
		case next == closing(inside):
			inside = t.idom[inside]
		default:
			return fmt.Errorf("token %d is out of place inside block %d", next, inside)
		}
	}
	return nil
}
