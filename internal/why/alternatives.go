package why

import (
	"slices"

	"github.com/idom-go/idom/cfg"
)

// Written out in full, alternatives may be exponentially long.
const maxDepth, maxInAlternatives = 3, 200

// between returns what must hold to get from top to a node that it dominates,
// or false if every way there goes through an open node.
func (f *formula) between(top, node cfg.Block) (all []Condition, possible bool) {
	for ; node != top; node = f.needs.Idom(node) {
		if len(f.open) > 0 && f.written > maxInAlternatives {
			f.partial = true
			break
		}
		if test := f.tests[node]; f.isWorthSaying(test) {
			all = append(all, test)
			f.written += min(len(f.open), 1)
			continue
		}
		switch ways := f.waysTo(node); len(ways) {
		case 0:
			return nil, false
		case 1:
			all = append(all, ways[0]...)
		default:
			all = append(all, f.either(ways)...)
		}
	}
	return all, true
}

func (f *formula) isWorthSaying(test Condition) bool {
	return len(test.Edges) > 0 && len(test.Edges) < len(f.Graph.Succs(test.Branch)) &&
		(f.IsUsual == nil || !f.IsUsual(test.Branch, test.Edges[0]))
}

// waysTo returns the ways by which a node is first reached from its idom.
//
// What explains the first run of a node came before that run. So a way through an open
// node does not count: it is a later iteration, in which any branch may go the other way.
func (f *formula) waysTo(node cfg.Block) (ways [][]Condition) {
	f.open = append(f.open, node)
	defer func() { f.open = f.open[:len(f.open)-1] }()
	preds := slices.DeleteFunc(slices.Clone(f.graph.Preds(node)), func(p cfg.Block) bool {
		return slices.ContainsFunc(f.open, func(later cfg.Block) bool { return f.needs.Dominates(later, p) })
	})
	top := f.needs.Idom(node)
	if len(f.open) > maxDepth && slices.ContainsFunc(preds, func(p cfg.Block) bool { return p != top }) {
		f.partial = true
		return [][]Condition{nil}
	}
	for _, p := range preds {
		if way, possible := f.between(top, p); possible {
			ways = append(ways, way)
		}
	}
	return ways
}

// either returns the choice of some ways as one condition, or as none if a way asks nothing.
func (f *formula) either(ways [][]Condition) []Condition {
	ways = f.withoutOpposites(ways)
	if slices.ContainsFunc(ways, isEmpty) {
		return nil
	}
	if shorter := f.withoutOpposites(f.withoutLoopTests(ways)); !slices.ContainsFunc(shorter, isEmpty) {
		ways = shorter
	}
	choice := Condition{Branch: cfg.None}
	for _, way := range ways {
		if len(way) == 1 && way[0].Alternatives != nil {
			choice.Alternatives = append(choice.Alternatives, way[0].Alternatives...)
		} else {
			choice.Alternatives = append(choice.Alternatives, way)
		}
	}
	return []Condition{choice}
}

func isEmpty(way []Condition) bool { return len(way) == 0 }

// withoutOpposites turns "a, or else b and not a" into "a or b".
func (f *formula) withoutOpposites(ways [][]Condition) (shorter [][]Condition) {
	last := map[cfg.Block]int{} // the edge of each two-way branch after which a way asks no more
	for _, way := range ways {
		if len(way) > 0 && way[0].Alternatives == nil && len(f.Graph.Succs(way[0].Branch)) == 2 {
			last[way[0].Branch] = way[0].Edges[0]
		}
	}
	for _, way := range ways {
		shorter = append(shorter, slices.DeleteFunc(slices.Clone(way), func(c Condition) bool {
			edge, isLast := last[c.Branch]
			return isLast && c.Edges[0] != edge
		}))
	}
	return shorter
}

// withoutLoopTests leaves out that a loop ran to its end, from each way that has more to say.
func (f *formula) withoutLoopTests(ways [][]Condition) (shorter [][]Condition) {
	for _, way := range ways {
		if rest := slices.DeleteFunc(slices.Clone(way), f.endsALoop); len(rest) > 0 {
			way = rest
		}
		shorter = append(shorter, way)
	}
	return shorter
}

// endsALoop reports whether a test leaves a loop at its header, as the loop is taken to do.
func (f *formula) endsALoop(test Condition) bool {
	if test.Alternatives != nil {
		return false
	}
	l := f.loops.Innermost(test.Branch)
	isLatch := func(p cfg.Block) bool { return f.tree.Dominates(test.Branch, p) }
	return slices.ContainsFunc(f.Graph.Preds(test.Branch), isLatch) && f.Ends(test.Branch) &&
		!l.Contains(f.Graph.Succs(test.Branch)[test.Edges[0]])
}
