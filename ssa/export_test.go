package ssa

import "slices"

// BuilderByFrontiers returns a builder that treats every variable as long-lived.
func BuilderByFrontiers[Value any]() *Builder[Value] { return &Builder[Value]{alwaysByFrontiers: true} }

// ScanSteps returns the work of all scans for frontiers so far.
func (l *Live) ScanSteps() int { return l.frontiers.steps }

// Touched returns the number of blocks whose variables the last edge concerned.
func (l *Live) Touched() int { return len(l.update.touched) }

// EachSearch returns the answer of each search that a query could take, and of queries that are cut short but sure.
func (l *Liveness) EachSearch(def Point, uses []Point, at Point) (answers []bool) {
	r := l.rangeOf(def, slices.Clone(uses))
	note := func(live, isSure bool) {
		if isSure {
			answers = append(answers, live)
		}
	}
	_, isLocal := l.restOfBlock(r, at)
	for _, limit := range []int{1, 2, 3, 5, 8, End} {
		note(l.isLive(r, at, limit))
		if r.isStrict && !isLocal && l.tree.StrictlyDominates(def.Block, at.Block) {
			note(l.searchForward(r, at.Block, limit))
			note(l.searchBackward(r, at.Block, limit))
		}
	}
	return answers
}
