package df

import (
	"errors"
	"maps"
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/algo/marks"
	"github.com/idom-go/idom/internal/algo/preorder"
)

// A Tracked is a set of defining blocks whose iterated frontier, the blocks
// that need a phi, stays current while the set and the graph change.
//
// A definition stays in the first half of a split block, passes to the block
// that its own is merged into, and ends when its block is removed. It has no
// effect while its block is unreachable.
type Tracked struct {
	tree   *dom.Tree
	stop   func() // nil once closed
	roles  []role // by block
	phis   map[cfg.Block]struct{}
	toggle map[cfg.Block]struct{} // gained or lost since the last call of Changes

	holders   []cfg.Block // every block with a role, and some that have lost theirs
	compacted int         // the length of holders when those were last taken out
	steps     int         // of searches for reasons, by which the tests pin the cost

	queue     preorder.Queue
	frontier  []cfg.Block
	unchecked []cfg.Block // phis that may have lost their reason
	group     []cfg.Block // phis that so far have only each other for a reason
	inGroup   marks.Set[cfg.Block]
	climbed   marks.Set[cfg.Block]
	sure      marks.Set[cfg.Block] // phis shown to stay in this update
}

type role uint8

const (
	defRole role = 1 << iota
	phiRole
)

// Track starts to track the iterated frontier of defs, until Close is called.
// The first phis do not count as changes.
func Track(tree *dom.Tree, defs ...cfg.Block) *Tracked {
	for _, b := range defs {
		mustBeInTree(tree, b) // before anything follows the tree
	}
	t := &Tracked{
		tree:   tree,
		roles:  make([]role, tree.Graph().Len()),
		phis:   map[cfg.Block]struct{}{},
		toggle: map[cfg.Block]struct{}{},
		queue:  preorder.Queue{Compare: tree.Compare},
	}
	marks.Grow(len(t.roles), &t.inGroup, &t.climbed, &t.sure)
	t.stop = tree.Follow(t.update)
	for _, b := range defs {
		t.define(b)
	}
	t.placePhis()
	clear(t.toggle)
	return t
}

// Close stops the tracking, after which the set must not be used.
func (t *Tracked) Close() {
	if t.stop != nil {
		t.stop()
		t.stop = nil
	}
}

// AddDef makes b a defining block, if it is not one.
func (t *Tracked) AddDef(b cfg.Block) {
	t.mustHave(b)
	t.define(b)
	t.placePhis()
}

// RemoveDef makes b a defining block no longer, if it is one.
func (t *Tracked) RemoveDef(b cfg.Block) {
	if !t.IsDef(b) {
		return
	}
	t.roles[b] &^= defRole
	if t.roles[b] == phiRole {
		t.unchecked = append(t.unchecked, b)
	} else {
		t.unchecked = t.tree.AppendFrontier(t.unchecked, b, cfg.None, nil)
	}
	t.removePhis()
}

// IsDef reports whether b is a defining block.
func (t *Tracked) IsDef(b cfg.Block) bool {
	t.mustHave(b)
	return t.roles[b]&defRole != 0
}

// NeedsPhi reports, in constant time, whether b is in the iterated frontier.
func (t *Tracked) NeedsPhi(b cfg.Block) bool {
	t.mustHave(b)
	return t.roles[b]&phiRole != 0
}

// Phis returns the iterated frontier.
func (t *Tracked) Phis() []cfg.Block {
	t.mustHave(t.tree.Graph().Entry())
	return slices.Sorted(maps.Keys(t.phis))
}

// Changes returns the blocks that have gained a phi, and those that have lost
// one, since the last call. A block that did both is in neither list. A lost
// block may since have been removed. Unlike the other queries, Changes writes,
// so only one goroutine at a time may call it.
func (t *Tracked) Changes() (gained, lost []cfg.Block) {
	t.mustHave(t.tree.Graph().Entry())
	if len(t.toggle) == 0 {
		return nil, nil
	}
	for b := range t.toggle {
		if t.roles[b]&phiRole != 0 {
			gained = append(gained, b)
		} else {
			lost = append(lost, b)
		}
	}
	t.toggle = map[cfg.Block]struct{}{} // a cleared map would stay slow to walk
	return sorted(gained), sorted(lost)
}

func (t *Tracked) mustHave(b cfg.Block) {
	if t.stop == nil {
		panic(errors.New("df: the tracked set is closed"))
	}
	mustBeInTree(t.tree, b)
}

// mustBeInTree panics if b is not in the graph, the tree is closed, or a batch
// is open. Only the tree knows all three, and each of its queries checks them.
func mustBeInTree(tree *dom.Tree, b cfg.Block) { _ = tree.Reachable(b) }

// togglePhi gives b a phi, or takes its phi away.
func (t *Tracked) togglePhi(b cfg.Block) {
	t.roles[b] ^= phiRole
	for _, set := range [...]map[cfg.Block]struct{}{t.phis, t.toggle} {
		if _, in := set[b]; in {
			delete(set, b)
		} else {
			set[b] = struct{}{}
		}
	}
}
