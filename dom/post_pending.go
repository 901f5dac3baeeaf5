package dom

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/idom-go/idom/cfg"
)

// A block without successors is an exit. So a block that is only half wired up
// changes the post-dominators of all that leads to it, and opens any endless
// loop around it, until the next edit changes them back:
//
//	u → new        u → new → v
//
// The first of those trees is seldom wanted. An edit that would make such a dead
// end therefore waits until the block has a successor, or has no predecessor
// left. The tree depends on the graph alone, so the order does not change it.
//
// A query must see the graph as it is, and first applies whatever still waits.
// A follower must hear of each step, so nothing waits while there is one.
type pending struct {
	edits []cfg.Edit  // edges into isolated blocks, and removals of a block's last edge
	stale atomic.Bool // whether there are any, for readers that do not hold mu
	mu    sync.Mutex  // held by the one reader that applies them
}

// Each edit of an edge looks through those that wait, so only a few may.
const maxPending = 32

// deadEnd returns the block that the edit e of an edge may leave as a dead end.
func deadEnd(e cfg.Edit) cfg.Block {
	if e.Kind == cfg.EdgeAdded {
		return e.To
	}
	return e.From
}

// mustWait reports whether the edit e of an edge would give the reversed graph a
// new dead end that some block leads to.
func (p *PostTree) mustWait(e cfg.Edit) bool {
	v := p.vertex[deadEnd(e)]
	outOf := p.reversed.Preds(v) // a root's include the exit
	if len(outOf) != 1 || e.From == e.To {
		return false
	}
	entered := len(p.reversed.Succs(v)) > 0
	if e.Kind == cfg.EdgeAdded {
		return !entered && outOf[0] == exit
	}
	return entered
}

// editEdge follows the addition or removal of an edge, now or later.
func (p *PostTree) editEdge(e cfg.Edit) {
	w := &p.pending
	wait := len(w.edits) < maxPending && !p.journal.wanted() && p.mustWait(e)
	if !wait && len(w.edits) == 0 {
		p.applyEdge(e)
		return
	}
	// An edit that undoes one that waits cancels it. So an edge whose removal is
	// applied is always in the reversed graph.
	undone := func(old cfg.Edit) bool { return old.Kind != e.Kind && old.From == e.From && old.To == e.To }
	if i := slices.IndexFunc(w.edits, undone); i >= 0 {
		w.edits = slices.Delete(w.edits, i, i+1)
		return
	}
	if wait {
		w.edits = append(w.edits, e)
		w.stale.Store(true)
		return
	}
	p.applyEdge(e)
	ready := func(old cfg.Edit) bool { return !p.mustWait(old) }
	for i := slices.IndexFunc(w.edits, ready); i >= 0; i = slices.IndexFunc(w.edits, ready) {
		p.applyEdge(w.edits[i])
		w.edits = slices.Delete(w.edits, i, i+1)
	}
}

func (p *PostTree) applyEdge(e cfg.Edit) {
	if e.Kind == cfg.EdgeAdded {
		p.addEdge(e.From, e.To)
	} else {
		p.removeEdge(e.From, e.To)
	}
}

// catchUp applies the edits that wait. Any number of readers may call it at once.
func (p *PostTree) catchUp() {
	if p.pending.stale.Load() {
		p.applyPending()
	}
}

func (p *PostTree) applyPending() {
	w := &p.pending
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, e := range w.edits {
		p.applyEdge(e)
	}
	p.discardPending()
}

// discardPending forgets the edits that wait.
func (p *PostTree) discardPending() {
	p.pending.edits = p.pending.edits[:0]
	p.pending.stale.Store(false)
}
