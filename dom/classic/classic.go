// Package classic has the dominator algorithms that Georgiadis, Italiano, Laura
// and Santaroni compare in "An Experimental Study of Dynamic Dominators"
// (arXiv:1604.02711). They are here to be measured and learned from; for real
// work, package dom is faster.
//
// Each attaches to a graph and follows it. The static algorithms run again after
// each edit of a reachable edge. The dynamic ones handle the insertion and
// deletion of edges as in the paper, and run from scratch after a split, a merge
// or a long batch. Unlike those of package dom, these trees are for one goroutine
// at a time, since a query may renumber the tree.
package classic

import (
	"errors"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/csr"
	"github.com/idom-go/idom/internal/algo/misuse"
	"github.com/idom-go/idom/internal/algo/slice"
)

// A Tree is a dominator tree that follows its graph. A *dom.Tree is one too, and
// documents the methods.
type Tree interface {
	Idom(b cfg.Block) cfg.Block
	Dominates(u, v cfg.Block) bool
	Close()
}

// An algorithm keeps the idoms of a base current. It hears only of edges from
// reachable blocks, and of a deletion only if no parallel edge is left.
type algorithm interface {
	build()
	insert(x, y cfg.Block)
	delete(x, y cfg.Block)
}

// A base is what all the algorithms share: the idoms, and queries on them.
type base struct {
	graph *cfg.Graph
	idom  []cfg.Block
	stop  func()

	// Numbering the tree for constant-time queries takes linear time, so after a
	// change queries climb instead, until they have cost as much.
	numbered  bool
	climbed   int
	pre, last []int32
	children  csr.Lists
	parents   []cfg.Edge
}

func (t *base) attach(g *cfg.Graph, a algorithm) {
	t.graph = g
	t.stop = g.Follow(func(e cfg.Edit) {
		switch {
		case e.Kind != cfg.EdgeAdded && e.Kind != cfg.EdgeRemoved:
			a.build()
		case !t.reachable(e.From):
		case e.Kind == cfg.EdgeAdded:
			a.insert(e.From, e.To)
		case !g.HasEdge(e.From, e.To):
			a.delete(e.From, e.To)
		}
	})
	a.build()
}

func (t *base) Close() {
	if t.stop != nil {
		t.stop()
		t.stop = nil
	}
}

func (t *base) reachable(b cfg.Block) bool { return t.idom[b] != cfg.None || b == t.graph.Entry() }

func (t *base) setIdom(b, idom cfg.Block) { t.idom[b], t.numbered, t.climbed = idom, false, 0 }

// forget makes every block but the entry unreachable.
func (t *base) forget() {
	t.idom = filled(t.idom, t.graph.Len(), cfg.None)
	t.numbered, t.climbed = false, 0
}

func filled[T any](old []T, n int, value T) []T {
	list := slice.Zeroed(old, n)
	for i := range list {
		list[i] = value
	}
	return list
}

func (t *base) mustHave(b cfg.Block) {
	if !t.graph.Has(b) {
		panic(misuse.MissingBlock(b))
	}
	if t.stop == nil || t.graph.Batching() {
		panic(errors.New("classic: the tree is closed, or was asked inside a batch"))
	}
}

func (t *base) Idom(b cfg.Block) cfg.Block {
	t.mustHave(b)
	return t.idom[b]
}

func (t *base) Dominates(u, v cfg.Block) bool {
	t.mustHave(u)
	t.mustHave(v)
	if !t.reachable(u) || !t.reachable(v) {
		return false
	}
	if !t.numbered && t.climbed > len(t.idom) {
		t.number()
	}
	if t.numbered {
		return t.pre[u] <= t.pre[v] && t.pre[v] <= t.last[u]
	}
	for ; v != u && v != cfg.None; v = t.idom[v] {
		t.climbed++
	}
	return v == u
}

// number gives each block its place in preorder, and that of its last descendant.
func (t *base) number() {
	t.parents = t.parents[:0]
	for b, idom := range t.idom {
		if idom != cfg.None {
			t.parents = append(t.parents, cfg.Edge{From: idom, To: cfg.Block(b)})
		}
	}
	t.children.Build(len(t.idom), t.parents)
	t.pre, t.last = filled(t.pre, len(t.idom), 0), filled(t.last, len(t.idom), 0)
	next := int32(0)
	for stack := []cfg.Block{t.graph.Entry()}; len(stack) > 0; {
		b := slice.Pop(&stack)
		if b < 0 { // the complement of a block whose subtree is done
			t.last[^b] = next - 1
			continue
		}
		t.pre[b], next = next, next+1
		stack = append(append(stack, ^b), t.children.Of(b)...)
	}
	t.numbered = true
}
