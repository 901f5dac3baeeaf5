package dom

import (
	"fmt"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/csr"
	"github.com/idom-go/idom/internal/algo/slice"
)

// A Property is something that the dominator tree has.
type Property uint8

const (
	// Spanning: the tree is rooted at the entry, and holds just the reachable blocks.
	Spanning Property = iota
	// ParentProperty: each edge comes from the subtree of its target's parent.
	// So a parent dominates its children.
	ParentProperty
	// SiblingProperty: no block dominates a sibling. So no block has a nearer
	// dominator than its parent.
	SiblingProperty
)

func (p Property) String() string { return [...]string{"spanning", "parent", "sibling"}[p] }

// A VerifyError says where a tree differs from the dominator tree.
type VerifyError struct {
	Block    cfg.Block
	Property Property
	cause    string
}

func (e *VerifyError) Error() string {
	return fmt.Sprintf("dom: the %v property fails at block %d: %s", e.Property, e.Block, e.cause)
}

func violation(b cfg.Block, p Property, format string, args ...any) error {
	return &VerifyError{b, p, fmt.Sprintf(format, args...)}
}

// Verify proves that idom describes the dominator tree of g, whoever built it, or
// returns a *[VerifyError]. idom gives cfg.None for the entry and for unreachable
// blocks, as [Tree.Idom] does. Verify takes O(m log n) time.
//
// A tree is the dominator tree if and only if it has the parent and sibling
// properties (Theorem 2.2, due to Georgiadis and Tarjan). The first is checked
// edge by edge. The second follows from a low-high order, which is hard to find
// but easy to check, so the proof rests on the checks alone.
func Verify(g *cfg.Graph, idom func(cfg.Block) cfg.Block) error {
	parents := make([]cfg.Block, g.Len())
	for b := range g.Blocks() {
		parents[b] = idom(b)
	}
	reachable, err := checkSpanning(g, parents)
	if err != nil {
		return err
	}
	derived, err := derive(g, parents, reachable)
	if err != nil {
		return err
	}
	position, err := lowHighOrder(derived)
	if err != nil {
		return err
	}
	return checkLowHigh(derived, position)
}

// checkSpanning checks that just the reachable blocks have parents, and returns those blocks.
func checkSpanning(g *cfg.Graph, parents []cfg.Block) ([]cfg.Block, error) {
	reached, reachable := make([]bool, g.Len()), []cfg.Block{g.Entry()}
	reached[g.Entry()] = true
	for i := 0; i < len(reachable); i++ {
		for _, succ := range g.Succs(reachable[i]) {
			if !reached[succ] {
				reached[succ], reachable = true, append(reachable, succ)
			}
		}
	}
	for b := range g.Blocks() {
		switch parent, needsOne := parents[b], reached[b] && b != g.Entry(); {
		case needsOne && (!g.Has(parent) || !reached[parent]):
			return nil, violation(b, Spanning, "it is reachable, but its parent, %d, is no reachable block", parent)
		case !needsOne && parent != cfg.None:
			return nil, violation(b, Spanning, "it is the entry or is unreachable, but has the parent %d", parent)
		}
	}
	return reachable, nil
}

// derive checks the parent property and returns the derived graph. There each
// edge starts at the sibling above its source instead, or at the entry if it
// came from its target's parent. The sibling property holds if and only if the
// entry is the idom of every block of that graph.
func derive(g *cfg.Graph, parents, reachable []cfg.Block) (*cfg.Graph, error) {
	edges := make([]cfg.Edge, 0, g.NumEdges())
	for _, b := range reachable[1:] {
		edges = append(edges, cfg.Edge{From: parents[b], To: b})
	}
	var children csr.Lists
	children.Build(g.Len(), edges)

	edges = edges[:0]
	var path []cfg.Block            // from the entry to the current block
	depth := make([]int32, g.Len()) // counted from 1, and 0 until visited
	var broken error
	for stack := []cfg.Block{g.Entry()}; len(stack) > 0; {
		u := slice.Pop(&stack)
		stack = append(stack, children.Of(u)...)
		if u != g.Entry() {
			path = path[:depth[parents[u]]]
		}
		path = append(path, u)
		depth[u] = int32(len(path))
		for _, v := range g.Succs(u) {
			switch parent := parents[v]; {
			case v == g.Entry():
			case parent == u:
				edges = append(edges, cfg.Edge{From: g.Entry(), To: v})
			case depth[parent] == 0 || depth[parent] >= depth[u] || path[depth[parent]-1] != parent:
				if broken == nil {
					broken = violation(v, ParentProperty, "its predecessor %d is not below its parent %d", u, parent)
				}
			default:
				edges = append(edges, cfg.Edge{From: path[depth[parent]], To: v})
			}
		}
	}
	for _, b := range reachable {
		if depth[b] == 0 {
			return nil, violation(b, Spanning, "its parents lead round a cycle, not to the entry")
		}
	}
	if broken != nil {
		return nil, broken
	}
	return cfg.New(g.Len(), g.Entry(), edges...), nil
}

// checkLowHigh checks that each block of the derived graph has an edge from the
// entry, or else edges from both an earlier and a later block. Going back by
// earlier blocks, and by later ones, then gives two paths with nothing in common.
func checkLowHigh(derived *cfg.Graph, position func(cfg.Block) uint64) error {
	for v := range derived.Blocks() {
		var low, high bool
		for _, u := range derived.Preds(v) {
			low = low || u == derived.Entry() || position(u) < position(v)
			high = high || u == derived.Entry() || position(u) > position(v)
		}
		if len(derived.Preds(v)) > 0 && !(low && high) {
			return violation(v, SiblingProperty, "no low-high order was found")
		}
	}
	return nil
}
