package ssa

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/df"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/algo/marks"
)

// A Live is a set of variables whose phis and reaching definitions stay current
// while their definitions and the graph change. A variable has a phi in each block
// of the iterated frontier of its definitions, whether or not it is read there.
// To ask whether a value is still needed, see [Liveness].
//
// A definition stays in the first half of a split block, passes to the block that
// its own is merged into, and ends when its block is removed. It has no effect
// while its block is unreachable.
//
// Memory follows the number of blocks, definitions and phis. An edit looks only at
// the variables of the blocks whose frontiers it may have changed, unless it is a
// batch so long that the tree is rebuilt.
//
// Any number of goroutines may call IsDef, HasPhi, Phis and Reaching between
// changes. Like the tree's queries, every method but Close panics inside a batch.
type Live struct {
	tree *dom.Tree
	stop func() // nil once closed
	*liveTables
}

// liveTables is the memory of a Live, which a closed one leaves to a later one. To
// allocate it would be most of the cost in a small function.
type liveTables struct {
	roles     roleTable
	frontiers frontierCache
	log       phiLog

	placement placementSpace
	removal   removalSpace
	update    updateSpace
}

var spareLiveTables = sync.Pool{New: func() any { return new(liveTables) }}

// A Phi names the phi of one variable at the start of one block.
type Phi struct {
	Var   Var
	Block cfg.Block
}

// NewLive returns a set with no variables, which follows tree until Close is called.
func NewLive(tree *dom.Tree) *Live {
	l := &Live{tree: tree}
	l.stop = tree.Follow(l.follow)
	l.liveTables = spareLiveTables.Get().(*liveTables)
	l.frontiers.tree = tree
	l.grow()
	marks.Grow(tree.Graph().Len(), &l.update.seen, &l.update.climbed, &l.removal.needed, &l.removal.inGroup, &l.removal.climbed)
	return l
}

// Close detaches the set from its tree, after which it must not be used. Its
// memory goes to later sets.
func (l *Live) Close() {
	if l.stop != nil {
		l.stop()
		l.roles.reset()
		l.frontiers.reset()
		l.log.reset()
		l.placement.finder = df.Finder{} // it would keep the tree from the collector
		spareLiveTables.Put(l.liveTables)
		*l = Live{}
	}
}

// AddVar adds a variable that is defined in the given blocks. Variables are
// numbered from zero. The first phis do not count as changes.
func (l *Live) AddVar(defs ...cfg.Block) Var {
	l.mustBeCurrent()
	for _, b := range defs {
		l.mustHaveBlock(b)
	}
	joins := l.iterated(defs)
	v := l.roles.addVar(len(defs) + len(joins))
	for _, b := range defs {
		l.roles.add(v, b, defRole)
	}
	for _, b := range joins {
		l.roles.add(v, b, phiRole)
	}
	return v
}

// AddDef makes b define v, if it does not.
func (l *Live) AddDef(v Var, b cfg.Block) {
	l.mustHave(v, b)
	// If b had a role already, then its frontier has its phis.
	if old := l.roles.add(v, b, defRole); old == 0 {
		l.placePhis(v, []cfg.Block{b})
	}
}

// RemoveDef makes b define v no longer, if it does.
func (l *Live) RemoveDef(v Var, b cfg.Block) {
	if !l.IsDef(v, b) {
		return
	}
	l.roles.remove(v, b, defRole)
	if l.roles.has(v, b, phiRole) {
		l.removePhis(v, []cfg.Block{b}) // while this phi stays, so do those in its frontier
	} else {
		l.removePhis(v, l.frontiers.of(b))
	}
}

// IsDef reports whether b defines v.
func (l *Live) IsDef(v Var, b cfg.Block) bool {
	l.mustHave(v, b)
	return l.roles.has(v, b, defRole)
}

// HasPhi reports whether v has a phi at the start of b.
func (l *Live) HasPhi(v Var, b cfg.Block) bool {
	l.mustHave(v, b)
	return l.roles.has(v, b, phiRole)
}

// Phis returns the blocks where v has a phi, in increasing order.
func (l *Live) Phis(v Var) []cfg.Block {
	l.mustBeCurrent()
	l.mustHaveVar(v)
	phis := l.roles.appendBlocks(nil, v, phiRole)
	slices.Sort(phis)
	return phis
}

// Reaching returns the block whose definition or phi gives v its value at the start
// of b, and which of the two it is. If b has a phi, that is the answer. The block is
// cfg.None if no definition reaches b, as when b is unreachable.
//
// At the end of b, where a phi reads its input, the value is b's own definition if
// it has one, and otherwise the same as at the start.
//
// The cost is the distance to the answer in the tree, or the number of v's
// definitions and phis, whichever is less.
func (l *Live) Reaching(v Var, b cfg.Block) (from cfg.Block, isPhi bool) {
	if l.HasPhi(v, b) {
		return b, true
	}
	// Where different values meet there is a phi. So without one, the value is
	// that of the nearest dominator with a role, whose definition follows its phi.
	holders := l.roles.holders(v)
	above := l.tree.Idom(b)
	for steps := len(holders); steps > 0 && above != cfg.None; steps-- {
		if r := l.roles.of(v, above); r != 0 {
			return above, r == phiRole
		}
		above = l.tree.Idom(above)
	}
	if above == cfg.None {
		return cfg.None, false
	}
	from = cfg.None
	for _, h := range holders {
		if l.tree.Dominates(h, above) && (from == cfg.None || l.tree.Dominates(from, h)) {
			from = h
		}
	}
	return from, from != cfg.None && l.roles.of(v, from) == phiRole
}

// Changes returns the phis that have come, and those that have gone, since the
// last call, sorted by variable and then by block. A phi that did both is in neither
// list. The block of one that has gone may since have been removed.
func (l *Live) Changes() (added, removed []Phi) {
	l.mustBeCurrent()
	for _, p := range l.log.take() {
		if l.roles.has(p.v(), p.block(), phiRole) {
			added = append(added, Phi{p.v(), p.block()})
		} else {
			removed = append(removed, Phi{p.v(), p.block()})
		}
	}
	return added, removed
}

var errLiveClosed = errors.New("ssa: the set of live variables is closed")

func (l *Live) mustHave(v Var, b cfg.Block) {
	l.mustHaveBlock(b)
	l.mustHaveVar(v)
}

// mustBeCurrent panics if the set or its tree is closed, or a batch is open.
func (l *Live) mustBeCurrent() {
	if l.stop == nil {
		panic(errLiveClosed)
	}
	l.mustHaveBlock(l.tree.Graph().Entry())
}

// mustHaveBlock is mustBeCurrent, and also panics if b is not in the graph. Each
// query of the tree checks all that but the first.
func (l *Live) mustHaveBlock(b cfg.Block) {
	if l.stop == nil {
		panic(errLiveClosed)
	}
	_ = l.tree.Reachable(b)
}

func (l *Live) mustHaveVar(v Var) {
	if uint(v) >= uint(l.roles.vars()) {
		panic(fmt.Errorf("ssa: variable %d is out of range: the set has %d variables", v, l.roles.vars()))
	}
}
