package ssa

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/df"
	"github.com/idom-go/idom/dom"
)

// Build puts the variables 0 to vars-1 of ir into SSA form. tree belongs to
// ir's graph.
//
// An unreachable block is renamed as though nothing had been written before
// it, and gives the undefined value to the phis that it leads to. If edges lead
// into the entry, a phi there has an input for each of them, and is undefined
// when the function starts.
func Build[Value any](tree *dom.Tree, vars int, ir IR[Value]) {
	g := tree.Graph()
	b := builder[Value]{
		ir: ir, tree: tree, graph: g,
		scope:  Scope[Value]{phis: ir, current: make([]binding[Value], vars)},
		blocks: make([]blockState, g.Len()),
	}
	b.placePhis(survey(tree, vars, ir))
	b.rename()
	b.completePhis()
}

type builder[Value any] struct {
	ir    IR[Value]
	tree  *dom.Tree
	graph *cfg.Graph
	scope Scope[Value]

	blocks []blockState
	phis   []phi[Value]
	feeds  []feed
	inputs []Value // of all phis, end to end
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

func survey[Value any](tree *dom.Tree, vars int, ir IR[Value]) ([]usage, []site) {
	usages, sites := make([]usage, vars), make([]site, 0, 4*vars)
	var accesses []Access
	for b := range tree.Preorder(tree.Graph().Entry()) {
		accesses = ir.AppendAccesses(accesses[:0], b)
		for _, a := range accesses {
			u := &usages[a.Var]
			switch {
			case a.Write && u.written != b+1:
				u.written = b + 1
			case !a.Write && u.touched != b+1:
				u.exposed = true
			default:
				continue
			}
			sites = append(sites, site{b, a.Write, u.sites})
			u.touched, u.sites = b+1, int32(len(sites))
		}
	}
	return usages, sites
}

func (b *builder[Value]) placePhis(usages []usage, sites []site) {
	var finder *df.Finder
	var defs, uses, joins []cfg.Block
	for v, u := range usages {
		if !u.exposed {
			continue
		}
		defs, uses = defs[:0], uses[:0]
		for i := u.sites; i != 0; i = sites[i-1].next {
			if s := sites[i-1]; s.write {
				defs = append(defs, s.block)
			} else {
				uses = append(uses, s.block)
			}
		}
		if finder == nil {
			finder = df.NewFinder(b.tree)
		}
		joins = finder.Pruned(joins[:0], defs, uses)
		for _, block := range joins {
			b.addPhi(block, Var(v))
		}
	}
}

func (b *builder[Value]) addPhi(block cfg.Block, v Var) {
	preds, state := b.graph.Preds(block), &b.blocks[block]
	if state.phis == 0 {
		for i, p := range preds {
			b.feeds = append(b.feeds, feed{block, int32(i), b.blocks[p].feeds})
			b.blocks[p].feeds = int32(len(b.feeds))
		}
	}
	b.phis = append(b.phis, phi[Value]{b.ir.NewPhi(block, v), v, block, state.phis, len(b.inputs)})
	state.phis = int32(len(b.phis))
	b.inputs = append(b.inputs, make([]Value, len(preds))...)
}

func (b *builder[Value]) rename() {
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
func (b *builder[Value]) feedPhis(block cfg.Block) {
	for f := b.blocks[block].feeds; f != 0; f = b.feeds[f-1].next {
		edge := b.feeds[f-1]
		for i := b.blocks[edge.target].phis; i != 0; i = b.phis[i-1].next {
			p := &b.phis[i-1]
			b.inputs[p.inputs+int(edge.index)] = b.scope.Get(p.v)
		}
	}
}

func (b *builder[Value]) completePhis() {
	for _, p := range b.phis {
		end := p.inputs + len(b.graph.Preds(p.block))
		b.ir.SetPhiInputs(p.block, p.value, b.inputs[p.inputs:end:end])
	}
}
