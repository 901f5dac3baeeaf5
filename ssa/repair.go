package ssa

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
)

// A Def is the value that a variable has at the end of a block that assigns it.
type Def[Value any] struct {
	Block cfg.Block
	Value Value
}

// A Use is a place that reads a variable.
type Use struct {
	Block cfg.Block
	// AtEnd says that the use comes after the block's own Def, if it has one. A
	// phi's input is a use at the end of the predecessor.
	AtEnd bool
	// Weak marks a use, such as by debug info, that is not worth a phi. It gets
	// the undefined value where no other use needs the phi that it would.
	Weak bool
}

// Repair rewrites the uses of v, which has several definitions now, or has lost
// its dominance over them. It calls rewrite with the index and the new value of
// each use, and asks phis for just the phis that those need. defs has at most one
// entry for a block. A use in an unreachable block gets the undefined value.
//
// When every path to a use passes a definition, as after cloning, Repair looks
// only below the definitions' nearest common dominator and only at their
// frontiers there, however far away the uses are.
func Repair[Value any](tree *dom.Tree, v Var, defs []Def[Value], uses []Use, phis Phis[Value], rewrite func(use int, value Value)) {
	new(Builder[Value]).Repair(tree, v, defs, uses, phis, rewrite)
}

// An origin is a definition, or a place where a phi may be needed.
type origin[Value any] struct {
	block  cfg.Block
	isDef  bool // and so is at the end of the block, not its start
	exists bool // a phi does once it is needed
	above  int32
	value  Value
}

const noOrigin = -1

// Repair is the function [Repair].
func (b *Builder[Value]) Repair(tree *dom.Tree, v Var, defs []Def[Value], uses []Use, phis Phis[Value], rewrite func(use int, value Value)) {
	b.tree, b.graph, b.steps = tree, tree.Graph(), unlimited
	b.findNeeded(defs, uses, func(top cfg.Block) []cfg.Block {
		joins := b.finder.IteratedBelow(b.joins[:0], b.tree, top, b.defs)
		b.steps -= b.finder.Steps()
		return joins
	})
	for _, i := range b.needed {
		b.origins[i].value = phis.NewPhi(b.origins[i].block, v)
	}
	valueAt := func(u Use) Value {
		if i := b.originOf(u); i != noOrigin && b.origins[i].exists {
			return b.origins[i].value
		}
		return phis.Undefined(v)
	}
	for _, i := range b.needed {
		phi := b.origins[i]
		b.inputs = b.inputs[:0]
		for _, pred := range b.graph.Preds(phi.block) {
			b.inputs = append(b.inputs, valueAt(Use{Block: pred, AtEnd: true}))
		}
		phis.SetPhiInputs(phi.block, phi.value, b.inputs)
	}
	for i, u := range uses {
		rewrite(i, valueAt(u))
	}
}

// RepairSteps returns how many blocks and edges the last call of Repair looked at.
func (b *Builder[Value]) RepairSteps() int { return unlimited - b.steps }

// findNeeded lists the phis that the uses need. iterated returns the iterated
// frontier of b.defs below a block. That below the definitions' nearest common
// dominator is enough, unless some path to a use passes no definition.
func (b *Builder[Value]) findNeeded(defs []Def[Value], uses []Use, iterated func(top cfg.Block) []cfg.Block) {
	b.defs = b.defs[:0]
	for _, d := range defs {
		if b.tree.Reachable(d.Block) {
			b.defs = append(b.defs, d.Block)
		}
	}
	top := cfg.None
	if len(b.defs) > 0 { // the first and the last in preorder stand for all
		top = b.tree.NCA(slices.MinFunc(b.defs, b.tree.Compare), slices.MaxFunc(b.defs, b.tree.Compare))
	}
	b.findOrigins(defs, iterated(top))
	if !b.markNeeded(uses) && b.steps >= 0 {
		b.findOrigins(defs, iterated(cfg.None))
		b.markNeeded(uses)
	}
}

// findOrigins lists the definitions and the joins in preorder, each linked to
// the nearest one that dominates it.
func (b *Builder[Value]) findOrigins(defs []Def[Value], joins []cfg.Block) {
	b.origins, b.joins = b.origins[:0], joins
	for _, block := range joins {
		b.origins = append(b.origins, origin[Value]{block: block})
	}
	for _, d := range defs {
		if b.tree.Reachable(d.Block) {
			b.origins = append(b.origins, origin[Value]{block: d.Block, isDef: true, exists: true, value: d.Value})
		}
	}
	slices.SortFunc(b.origins, func(x, y origin[Value]) int { return b.compare(x, Use{Block: y.block, AtEnd: y.isDef}) })
	for i := range b.origins {
		b.origins[i].above = b.dominating(int32(i-1), b.origins[i].block)
	}
}

func (b *Builder[Value]) compare(o origin[Value], u Use) int {
	switch {
	case o.block != u.Block || o.isDef == u.AtEnd:
		return b.tree.Compare(o.block, u.Block)
	case o.isDef:
		return 1
	}
	return -1
}

// dominating returns the first origin from i upward that dominates block.
func (b *Builder[Value]) dominating(i int32, block cfg.Block) int32 {
	for i != noOrigin && !b.tree.Dominates(b.origins[i].block, block) {
		i = b.origins[i].above
	}
	return i
}

// originOf returns the origin whose value a use sees.
func (b *Builder[Value]) originOf(u Use) int32 {
	i, found := slices.BinarySearchFunc(b.origins, u, b.compare)
	if !found {
		i--
	}
	return b.dominating(int32(i), u.Block)
}

// markNeeded lists the phis that the uses see, and those that these see in turn.
// It reports whether all of them have an origin.
func (b *Builder[Value]) markNeeded(uses []Use) (complete bool) {
	b.needed, complete = b.needed[:0], true
	need := func(u Use) {
		switch i := b.originOf(u); {
		case i == noOrigin:
			complete = complete && !b.tree.Reachable(u.Block)
		case !b.origins[i].exists:
			b.origins[i].exists = true
			b.needed = append(b.needed, i)
		}
	}
	for _, u := range uses {
		if !u.Weak {
			need(u)
		}
	}
	for i := 0; i < len(b.needed); i++ {
		preds := b.graph.Preds(b.origins[b.needed[i]].block)
		b.steps -= 1 + len(preds)
		if b.steps < 0 {
			break
		}
		for _, pred := range preds {
			need(Use{Block: pred, AtEnd: true})
		}
	}
	return complete
}
