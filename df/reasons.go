package df

import (
	"slices"

	"github.com/idom-go/idom/cfg"
)

// Block w is in the frontier of exactly the blocks on the tree paths from its
// predecessors up to, but without, its idom. Call a definition or a phi on one
// of those paths a reason for w.

// The first allowance covers the paths of an ordinary join.
const firstAllowance = 32

// reasons calls found with each reason for w on the paths from preds, perhaps
// more than once, until that returns true.
//
// It can climb the paths, or test each definition and phi for a place on them.
// The paths into a shared exit are as long as the function, and a variable may
// have as many definitions, so the two take turns with a growing allowance.
func (t *Tracked) reasons(w cfg.Block, preds []cfg.Block, found func(cfg.Block) bool) bool {
	idom := t.tree.Idom(w)
	for allowance := firstAllowance; ; allowance *= 4 {
		t.steps += allowance
		if stopped, finished := t.climbPaths(idom, preds, found, allowance); finished {
			return stopped
		}
		if stopped, finished := t.testHolders(idom, preds, found, allowance); finished {
			return stopped
		}
	}
}

// climbPaths looks for reasons on the way from each of preds up to idom.
func (t *Tracked) climbPaths(idom cfg.Block, preds []cfg.Block, found func(cfg.Block) bool, allowance int) (stopped, finished bool) {
	t.climbed.Clear(len(t.roles))
	for _, b := range preds {
		allowance--
		if t.tree.Reachable(b) {
			for ; allowance >= 0 && b != idom && t.climbed.Add(b); b = t.tree.Idom(b) {
				if t.roles[b] != 0 && found(b) {
					return true, true
				}
				allowance--
			}
		}
		if allowance < 0 {
			return false, false
		}
	}
	return false, true
}

// testHolders looks for reasons among the definitions and phis. One is on a path
// if it dominates a predecessor, and does not dominate idom.
func (t *Tracked) testHolders(idom cfg.Block, preds []cfg.Block, found func(cfg.Block) bool, allowance int) (stopped, finished bool) {
	for _, b := range t.holders {
		allowance--
		if t.roles[b] != 0 && (idom == cfg.None || t.tree.StrictlyDominates(idom, b)) {
			i := slices.IndexFunc(preds[:min(len(preds), max(allowance, 0))], func(p cfg.Block) bool { return t.tree.Dominates(b, p) })
			switch {
			case i < 0:
				allowance -= len(preds)
			case found(b):
				return true, true
			default:
				allowance -= i
			}
		}
		if allowance < 0 {
			return false, false
		}
	}
	return false, true
}

// addHolder notes that b is about to get a role. Blocks that have lost theirs, and
// repeats, are dropped whenever the list has doubled.
func (t *Tracked) addHolder(b cfg.Block) {
	if len(t.holders) > 2*t.compacted+firstAllowance {
		t.holders = slices.DeleteFunc(t.holders, func(b cfg.Block) bool { return t.roles[b] == 0 })
		slices.Sort(t.holders)
		t.holders = slices.Compact(t.holders)
		t.compacted = len(t.holders)
	}
	t.holders = append(t.holders, b)
}
