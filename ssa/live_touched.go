package ssa

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
)

// The frontier of b is where the edges lead that leave b's subtree. When an edge
// u → v comes or goes, that can change in three ways:
//
//  1. b becomes reachable, or unreachable. Call such blocks the region.
//  2. An edge out of the subtree comes or goes. It is u → v or, if there is a region,
//     an exit of the region, which hangs below u. So b is u or an ancestor of u, and
//     does not strictly dominate the edge's target.
//  3. A block moves into the subtree or out of it. Then b lies between the old idom
//     and the new one of a block that has moved.

// findTouched lists the blocks whose frontiers an edge may have changed by coming or
// going, and forgets those frontiers. It also lists the targets: the reachable blocks
// that a deletion may have taken out of a frontier.
func (l *Live) findTouched(e cfg.Edit, changes []dom.Change) {
	s := &l.update
	s.touched, s.targets = s.touched[:0], s.targets[:0]
	if !l.tree.Reachable(e.From) {
		return
	}
	s.seen.Clear(l.tree.Graph().Len())
	hasRegion := l.touchRegion(changes)
	if !hasRegion {
		l.addTarget(e.To)
	}
	l.touchAncestors(e, hasRegion)
	l.touchMoves(e, changes)
	for _, b := range s.touched {
		l.frontiers.forget(b)
	}
}

func (l *Live) addTarget(w cfg.Block) {
	if s := &l.update; s.seen.Add(w) {
		s.targets = append(s.targets, w)
	}
}

func hasMoved(c dom.Change) bool { return c.Old != cfg.None && c.New != cfg.None }

// touchRegion handles the first case, and makes targets of the region's exits. It
// reports whether there is a region.
func (l *Live) touchRegion(changes []dom.Change) bool {
	s := &l.update
	for _, c := range changes {
		if !hasMoved(c) {
			s.touched = append(s.touched, c.Block)
			s.seen.Add(c.Block) // so that it is no target
		}
	}
	for _, b := range s.touched {
		for _, w := range l.tree.Graph().Succs(b) {
			l.addTarget(w)
		}
	}
	return len(s.touched) > 0
}

// touchAncestors handles the second case. The paths of all targets start at u, so
// each climb goes on from where the last one ended.
//
// The path to a shared exit is as long as the function. But the climb may end at a
// block that dominates another predecessor, one that the edit has left alone: from
// there up, that edge keeps the target in the frontier. To test every predecessor
// could cost more than it saves, so each step tests one.
func (l *Live) touchAncestors(e cfg.Edit, hasRegion bool) {
	s, b := &l.update, e.From
	leftAlone := func(p cfg.Block) bool { return p != e.From && !(hasRegion && l.tree.Dominates(e.To, p)) }
	for _, w := range s.targets {
		preds := l.tree.Graph().Preds(w)
		for step := 0; b != cfg.None && !l.tree.StrictlyDominates(b, w); step++ {
			if len(preds) > 0 {
				if p := fromBothEnds(preds, step); l.tree.Dominates(b, p) && leftAlone(p) {
					break
				}
			}
			s.touched = append(s.touched, b)
			b = l.tree.Idom(b)
		}
	}
}

// fromBothEnds returns the first block, the last, the second and so on, in a cycle.
func fromBothEnds(blocks []cfg.Block, step int) cfg.Block {
	i := step / 2 % len(blocks)
	if step%2 == 1 {
		i = len(blocks) - 1 - i
	}
	return blocks[i]
}

// touchMoves handles the third case, and makes targets of the blocks that moved.
//
// The higher of a block's two idoms dominates u. No block below it on the path does,
// for it would lie on the paths through the edge as well as on all others, and be a
// nearer dominator. So two climbs that meet have the same end, and the second may stop.
//
// An insertion moves blocks up, so their paths belong to the old tree. But a climb in
// the new tree leaves the old path only at another block that has moved, whose own
// climb goes on from there.
func (l *Live) touchMoves(e cfg.Edit, changes []dom.Change) {
	s := &l.update
	s.climbed.Clear(l.tree.Graph().Len())
	for _, c := range changes {
		if !hasMoved(c) {
			continue
		}
		l.addTarget(c.Block)
		low, high := c.New, c.Old
		if e.Kind == cfg.EdgeAdded {
			low, high = high, low
		}
		for b := low; b != high && s.climbed.Add(b); b = l.tree.Idom(b) {
			s.touched = append(s.touched, b)
		}
	}
}
