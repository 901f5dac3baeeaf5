// Package dom keeps dominator trees current while their graph is edited.
//
// Block u dominates block v when every path from the entry to v passes through
// u. Every reachable block dominates itself. A block that the entry cannot
// reach has no dominators and dominates nothing, itself included. The
// immediate dominator (idom) of v is its nearest dominator other than itself,
// and is v's parent in the dominator tree.
//
// [New] builds the tree once. From then on it follows the graph by itself, at a
// cost that depends on the neighbourhood of each edit rather than on the size
// of the graph. An update that proves too large rebuilds the subtree concerned
// instead, and a long [cfg.Graph.Batch] the whole tree. A query panics if it names a
// block that is not in the graph, or if it is made inside a batch.
//
// Any number of goroutines may query a tree between edits. The queries of a
// [Tree] do not write; those of a [PostTree] may, under a lock. New, NewPost,
// Follow and Close are not queries, and are for one goroutine at a time.
//
// [NewPost] does the same for post-dominators, and [Tree.DJEdges] shows the
// tree and the graph together as a DJ-graph.
//
// To read the implementation, start with docs/engine.md and then update.go.
package dom

import (
	"cmp"
	"errors"
	"iter"
	"sync"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/misuse"
	"github.com/idom-go/idom/internal/algo/snca"
)

// A Tree is the live dominator tree of a graph.
type Tree struct {
	graph *cfg.Graph
	idom  []cfg.Block
	tour  tour
	stop  func() // nil once closed
	stats Stats

	journal *journal // nil until something follows the tree
	*workspace
}

// A workspace is what updates reuse, and a closed tree leaves to a later one.
type workspace struct {
	owner    *Tree
	follower func(cfg.Edit) // updates the owner; made once, which spares each tree an allocation
	budget   budget
	wideJoin int // defaultWideJoin, but for tests

	solver snca.Solver // Semi-NCA, which computes dominators from scratch
	search search
	region region

	spareIdom []cfg.Block
	spareTour tour
}

var spareWorkspaces = sync.Pool{New: func() any {
	w := new(workspace)
	w.follower = func(e cfg.Edit) { w.owner.update(e) }
	w.search.queue.Compare = func(u, v cfg.Block) int { return w.owner.compare(u, v) }
	return w
}}

// Stats counts a tree's work.
type Stats struct {
	Updates   int // steps of edits that the tree has followed
	Builds    int // builds from scratch: the first, and one for each long batch
	Fallbacks int // updates that ran over their budget and rebuilt a subtree instead
}

// New builds the dominator tree of g in O(m log n) time, and keeps it current
// until Close is called.
func New(g *cfg.Graph) *Tree {
	w := spareWorkspaces.Get().(*workspace)
	t := &Tree{graph: g, idom: w.spareIdom[:0], tour: w.spareTour[:0], stop: g.Follow(w.follower), workspace: w}
	w.owner, w.wideJoin, w.budget = t, defaultWideJoin, budget{factor: defaultBudgetFactor, base: defaultBudgetBase}
	t.stats.Builds++
	t.build()
	return t
}

// Close detaches the tree from its graph, after which it must not be used.
// A tree that lives as long as its graph need not be closed, though closing it
// leaves its memory to later trees.
func (t *Tree) Close() {
	if t.stop != nil {
		t.stop()
		t.owner, t.spareIdom, t.spareTour = nil, t.idom, t.tour
		t.search.forgetHints()
		spareWorkspaces.Put(t.workspace)
		*t = Tree{graph: t.graph, stats: t.stats}
	}
}

// Graph returns the graph that the tree follows.
func (t *Tree) Graph() *cfg.Graph { return t.graph }

// Stats returns the work done so far.
func (t *Tree) Stats() Stats { return t.stats }

// Steps returns how much searching all updates have done, in blocks and edges looked at.
// It depends only on the graph and its edits, so a caller can bound its own work by it.
func (t *Tree) Steps() int { return t.budget.granted - t.budget.left }

// Reachable reports whether there is a path from the entry to b.
func (t *Tree) Reachable(b cfg.Block) bool {
	if t.isPlainlyUsable(b) {
		return true
	}
	t.mustHave(b)
	return t.tour.reachable(b)
}

// Idom returns the immediate dominator of b, or cfg.None if b is the entry or
// is unreachable.
func (t *Tree) Idom(b cfg.Block) cfg.Block {
	if !t.isPlainlyUsable(b) {
		t.mustHave(b)
	}
	return t.idom[b]
}

// Dominates reports, in constant time, whether u dominates v.
func (t *Tree) Dominates(u, v cfg.Block) bool {
	if n := uint(len(t.idom)); uint(u) < n && uint(v) < n && !t.graph.Batching() {
		if within, at := t.tour.subtree(u), t.tour.position(v); within.open != unreached && at != unreached {
			return within.holds(at)
		}
	}
	t.mustHave(u)
	t.mustHave(v)
	return false
}

// StrictlyDominates reports whether u dominates v and is not v.
func (t *Tree) StrictlyDominates(u, v cfg.Block) bool { return t.Dominates(u, v) && u != v }

// NCA returns the nearest common dominator of u and v, or cfg.None if either is
// unreachable. It takes time in proportion to the nearer one's distance from it.
func (t *Tree) NCA(u, v cfg.Block) cfg.Block {
	if !t.Reachable(u) || !t.Reachable(v) {
		return cfg.None
	}
	return t.nca(u, v)
}

func (t *Tree) nca(u, v cfg.Block) cfg.Block {
	for atU, atV := t.tour.position(u), t.tour.position(v); ; u, v = t.idom[u], t.idom[v] {
		if t.tour.subtree(u).holds(atV) {
			return u
		}
		if t.tour.subtree(v).holds(atU) {
			return v
		}
	}
}

// Compare orders blocks as Preorder yields them, so a block comes before those
// that it strictly dominates. Unreachable blocks come last and compare equal.
func (t *Tree) Compare(u, v cfg.Block) int {
	t.mustHave(u)
	t.mustHave(v)
	return t.compare(u, v)
}

func (t *Tree) compare(u, v cfg.Block) int {
	return cmp.Compare(t.tour.position(u), t.tour.position(v))
}

// Dominators yields b, its idom, and so on up to the entry.
func (t *Tree) Dominators(b cfg.Block) iter.Seq[cfg.Block] {
	return func(yield func(cfg.Block) bool) {
		if !t.Reachable(b) {
			return
		}
		for d := b; d != cfg.None && yield(d); {
			d = t.idom[d]
		}
	}
}

// Children yields the blocks whose idom is b. Their order depends on the edits
// made so far; sort them where it matters.
//
// This and the other walks panic if the graph is edited before they end. To
// edit on the way, collect the blocks first.
func (t *Tree) Children(b cfg.Block) iter.Seq[cfg.Block] {
	return func(yield func(cfg.Block) bool) {
		if !t.Reachable(b) {
			return
		}
		updates := t.stats.Updates
		for k := t.tour.firstChild(b); k.opens() && yield(k.block()); k = t.tour.nextSibling(k) {
			t.mustBeUnedited(updates)
		}
	}
}

// Walk yields each block that b dominates twice: with true on the way down,
// and with false when all the blocks below it are done.
func (t *Tree) Walk(b cfg.Block) iter.Seq2[cfg.Block, bool] {
	return func(yield func(cfg.Block, bool) bool) {
		if !t.Reachable(b) {
			return
		}
		updates := t.stats.Updates
		for k := opening(b); yield(k.block(), k.opens()) && k != closing(b); k = t.tour[k].next {
			t.mustBeUnedited(updates)
		}
	}
}

// Preorder yields the blocks that b dominates, each before its children.
func (t *Tree) Preorder(b cfg.Block) iter.Seq[cfg.Block] { return t.walkOneWay(b, true) }

// Postorder yields the blocks that b dominates, each after its children.
func (t *Tree) Postorder(b cfg.Block) iter.Seq[cfg.Block] { return t.walkOneWay(b, false) }

// walkOneWay yields the blocks of Walk on the way down only, or on the way up only.
func (t *Tree) walkOneWay(root cfg.Block, wantDown bool) iter.Seq[cfg.Block] {
	return func(yield func(cfg.Block) bool) {
		for b, down := range t.Walk(root) {
			if down == wantDown && !yield(b) {
				return
			}
		}
	}
}

var (
	errClosed       = errors.New("dom: the tree is closed")
	errInBatch      = errors.New("dom: cannot ask the tree inside a batch")
	errEditedInWalk = errors.New("dom: the graph was edited during a walk of the tree")
)

// mustHave panics if b is not in the graph, the tree is closed, or a batch is open.
func (t *Tree) mustHave(b cfg.Block) {
	if !t.isPlainlyUsable(b) {
		mustBeUsable(t.graph, b, t.stop == nil)
	}
}

// isPlainlyUsable holds for a block that has an idom, outside a batch. It is small enough
// to inline, and spares most queries a look at the graph's own data.
func (t *Tree) isPlainlyUsable(b cfg.Block) bool {
	return uint(b) < uint(len(t.idom)) && t.idom[b] != cfg.None && !t.graph.Batching()
}

func mustBeUsable(g *cfg.Graph, b cfg.Block, closed bool) {
	if closed {
		panic(errClosed)
	}
	if !g.Has(b) {
		panic(misuse.MissingBlock(b))
	}
	if g.Batching() {
		panic(errInBatch)
	}
}

// mustBeUnedited panics if the tree has changed since it had made this many updates.
func (t *Tree) mustBeUnedited(updates int) {
	if t.stats.Updates != updates || t.stop == nil {
		panic(errEditedInWalk)
	}
}
