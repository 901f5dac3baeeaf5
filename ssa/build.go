package ssa

import (
	"math"
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/df"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/algo/marks"
	"github.com/idom-go/idom/internal/algo/slice"
)

// Build puts the variables 0 to vars-1 of ir into SSA form. tree belongs to
// ir's graph.
//
// An unreachable block is renamed as though nothing had been written before
// it, and gives the undefined value to the phis that it leads to. If edges lead
// into the entry, a phi there has an input for each of them, and is undefined
// when the function starts.
func Build[Value any](tree *dom.Tree, vars int, ir IR[Value]) {
	new(Builder[Value]).Build(tree, vars, ir)
}

// A Builder does what the functions of this package do, and reuses its working
// space. The zero Builder is ready for use, by one goroutine at a time.
type Builder[Value any] struct {
	ir    IR[Value]
	tree  *dom.Tree
	graph *cfg.Graph
	scope Scope[Value]

	usages   []usage // by variable
	sites    []site
	accesses []Access

	finder            df.Finder
	frontiers         frontierIndex
	indexed           bool // frontiers is of this graph
	seen              marks.Set[cfg.Block]
	defs, uses, joins []cfg.Block

	blocks []blockState
	phis   []phi[Value]
	feeds  []feed
	inputs []Value // of all phis, end to end

	steps int // that the search for one variable's phis may still take; it stops below zero

	alwaysByFrontiers bool // for tests, whose graphs are small

	origins []origin[Value] // of a repair
	needed  []int32
}

// Build is the function [Build].
func (b *Builder[Value]) Build(tree *dom.Tree, vars int, ir IR[Value]) {
	b.BuildWithin(tree, vars, ir, unlimited, nil)
}

const unlimited = math.MaxInt / 2

// stepsPerSite is what a variable may cost for each block that mentions it, however little is left of the budget.
const stepsPerSite = 16

// BuildWithin is Build for an IR that can leave a variable in memory. It takes
// near-linear time even where SSA form is quadratic, as when n variables each need
// a phi of n inputs.
//
// Each phi, each input of one and each step of the search for them costs one. A
// variable has a small allowance for each block that mentions it, and takes the rest
// from the budget, of which BuildWithin returns what is left. A variable that cannot
// pay gets no phis: refuse is called with it, and Rename must then leave it alone.
func (b *Builder[Value]) BuildWithin(tree *dom.Tree, vars int, ir IR[Value], budget int, refuse func(Var)) (left int) {
	if vars < 0 {
		panic("ssa: the number of variables is negative")
	}
	b.ir, b.tree, b.graph, b.indexed = ir, tree, tree.Graph(), false
	b.scope = Scope[Value]{ir, slice.Zeroed(b.scope.current, vars), b.scope.undo[:0]}
	b.usages, b.blocks = slice.Zeroed(b.usages, vars), slice.Zeroed(b.blocks, b.graph.Len())
	b.sites, b.phis, b.feeds, b.inputs = b.sites[:0], b.phis[:0], b.feeds[:0], b.inputs[:0]
	b.survey()
	left = b.placePhis(min(max(budget, 0), unlimited), refuse)
	b.rename()
	b.completePhis()
	return left
}

// The lists of a block hold 1 + an index, so that zero ends them.
type blockState struct {
	phis  int32
	feeds int32
	mark  int32 // the length of the undo log when the block was entered
}

type phi[Value any] struct {
	value  Value
	v      Var
	block  cfg.Block
	next   int32
	inputs int // where they start
}

// A feed is an edge into a block with phis.
type feed struct {
	target cfg.Block
	index  int32 // among the target's predecessors
	next   int32
}

// A site is a block that writes a variable, or reads it before any write.
type site struct {
	block cfg.Block
	write bool
	next  int32
}

// A usage lists the sites of one variable, the latest first.
type usage struct {
	sites   int32
	touched cfg.Block // 1 + the last block that read or wrote it
	written cfg.Block // 1 + the last block that wrote it
	exposed bool      // some block reads it before writing it
}

func (b *Builder[Value]) survey() {
	for block := range b.tree.Preorder(b.graph.Entry()) {
		b.accesses = b.ir.AppendAccesses(b.accesses[:0], block)
		for _, a := range b.accesses {
			b.scope.mustHave(a.Var)
			u := &b.usages[a.Var]
			switch {
			case a.Write && u.written != block+1:
				u.written = block + 1
			case !a.Write && u.touched != block+1:
				u.exposed = true
			default:
				continue
			}
			b.sites = append(b.sites, site{block, a.Write, u.sites})
			u.touched, u.sites = block+1, int32(len(b.sites))
		}
	}
}

func (b *Builder[Value]) placePhis(budget int, refuse func(Var)) (left int) {
	for v, u := range b.usages {
		if !u.exposed {
			continue
		}
		b.defs, b.uses = b.defs[:0], b.uses[:0]
		for i := u.sites; i != 0; i = b.sites[i-1].next {
			if s := b.sites[i-1]; s.write {
				b.defs = append(b.defs, s.block)
			} else {
				b.uses = append(b.uses, s.block)
			}
		}
		b.steps = budget + stepsPerSite*(len(b.defs)+len(b.uses))
		b.findJoins()
		if budget < unlimited {
			budget = min(budget, max(b.steps, 0))
		}
		if b.steps < 0 {
			refuse(Var(v))
			continue
		}
		for _, block := range b.joins {
			b.addPhi(block, Var(v))
		}
	}
	return budget
}

// findJoins lists where the variable of b.defs and b.uses needs phis, and pays for them.
func (b *Builder[Value]) findJoins() {
	if b.alwaysByFrontiers || b.isLongLived() {
		b.findJoinsByFrontiers()
		return
	}
	b.joins = b.finder.Pruned(b.joins[:0], b.tree, b.defs, b.uses)
	for _, block := range b.joins {
		b.steps -= 1 + len(b.graph.Preds(block))
	}
}

// A walk of a live range is the cheapest way to place phis, unless many
// variables each live through many blocks. Below these counts it always is.
const (
	manyVariables = 64
	manyBlocks    = 256
)

// isLongLived reports whether the variable of b.defs and b.uses is one of many,
// and a walk of its live range would pass many more edges than blocks mention it.
func (b *Builder[Value]) isLongLived() bool {
	if len(b.usages) < manyVariables || b.graph.Len() < manyBlocks {
		return false
	}
	b.seen.Clear(b.graph.Len())
	edgesLeft := manyBlocks + 16*(len(b.defs)+len(b.uses))
	for _, block := range b.defs {
		b.seen.Add(block)
		edgesLeft -= len(b.graph.Succs(block))
	}
	b.joins = append(b.joins[:0], b.uses...)
	for i := 0; i < len(b.joins); i++ {
		preds := b.graph.Preds(b.joins[i])
		edgesLeft -= len(preds) + len(b.graph.Succs(b.joins[i]))
		if edgesLeft < 0 {
			return true
		}
		for _, pred := range preds {
			if b.seen.Add(pred) {
				b.joins = append(b.joins, pred)
			}
		}
	}
	return false
}

// findJoinsByFrontiers gives the answer of df.Finder.Pruned without a walk of the
// live range: it takes the iterated frontier, and keeps the phis that a use sees.
func (b *Builder[Value]) findJoinsByFrontiers() {
	if !b.indexed {
		b.frontiers.build(b.tree)
		b.indexed = true
	}
	defs, uses := make([]Def[Value], len(b.defs)), make([]Use, len(b.uses))
	for i, block := range b.defs {
		defs[i].Block = block
	}
	for i, block := range b.uses {
		uses[i].Block = block
	}
	b.findNeeded(defs, uses, func(top cfg.Block) []cfg.Block {
		b.frontiers.steps = b.steps
		joins := b.frontiers.iterated(b.joins[:0], b.tree, top, b.defs)
		b.steps = b.frontiers.steps
		return joins
	})
	b.joins = b.joins[:0]
	for _, i := range b.needed {
		b.joins = append(b.joins, b.origins[i].block)
	}
	slices.Sort(b.joins)
}

func (b *Builder[Value]) addPhi(block cfg.Block, v Var) {
	preds, state := b.graph.Preds(block), &b.blocks[block]
	if state.phis == 0 {
		for i, p := range preds {
			b.feeds = append(b.feeds, feed{block, int32(i), b.blocks[p].feeds})
			b.blocks[p].feeds = int32(len(b.feeds))
		}
	}
	b.phis = append(b.phis, phi[Value]{b.ir.NewPhi(block, v), v, block, state.phis, len(b.inputs)})
	state.phis = int32(len(b.phis))
	b.inputs = slice.Extend(b.inputs, len(b.inputs)+len(preds))
}

func (b *Builder[Value]) rename() {
	for block, down := range b.tree.Walk(b.graph.Entry()) {
		state := &b.blocks[block]
		if !down {
			b.scope.rewind(int(state.mark))
			continue
		}
		state.mark = int32(len(b.scope.undo))
		for i := state.phis; i != 0; i = b.phis[i-1].next {
			b.scope.Set(b.phis[i-1].v, b.phis[i-1].value)
		}
		b.ir.Rename(block, &b.scope)
		b.feedPhis(block)
	}
	for block := range b.graph.Blocks() {
		if !b.tree.Reachable(block) {
			b.ir.Rename(block, &b.scope)
			b.scope.rewind(0)
			b.feedPhis(block)
		}
	}
}

// feedPhis gives the values in scope to the phis of block's successors.
func (b *Builder[Value]) feedPhis(block cfg.Block) {
	for f := b.blocks[block].feeds; f != 0; f = b.feeds[f-1].next {
		edge := b.feeds[f-1]
		for i := b.blocks[edge.target].phis; i != 0; i = b.phis[i-1].next {
			p := &b.phis[i-1]
			b.inputs[p.inputs+int(edge.index)] = b.scope.Get(p.v)
		}
	}
}

func (b *Builder[Value]) completePhis() {
	for _, p := range b.phis {
		end := p.inputs + len(b.graph.Preds(p.block))
		b.ir.SetPhiInputs(p.block, p.value, b.inputs[p.inputs:end:end])
	}
}
