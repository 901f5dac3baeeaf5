package ssa

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/algo/slice"
)

// A web is a set of values that phis connect. Straight after [Build] each web could be one variable. But once
// copies have been folded or code has moved, two of its values may be live at once.
//
// A coalescer gives out variables as it walks down the dominator tree. Two values overlap only if one
// is live where the other is made, and so dominates it. If some value of a variable is live at a
// definition, it is the nearest above: it would otherwise overlap that one. So one query of liveness says whether
// a variable is free. This follows Boissinot and others, "Revisiting Out-of-SSA Translation" (CGO 2009).
type coalescer[Value comparable] struct {
	*numbering[Value]
	liveness *Liveness

	webs      []id  // by instruction: a union-find forest
	vars      []Var // by instruction
	wishes    []Var // by instruction: the variable of a value that it should share one with
	variables []variable
	previous  []id // by instruction: the holder that it displaced, or none

	ranges     map[id]liveRange
	spareSteps int // for the queries that need more than their share
	candidates []Var
}

type variable struct {
	first  id
	holder id // the latest value to get it, or none
}

const none id = -1

// A query of liveness has a few steps of its own, and may draw on a pool for more.
const stepsPerQuery, stepsPerLongQuery, spareStepsPerValue = 64, 1024, 4

// spareLongQueries is what the pool of even a small function allows.
const spareLongQueries = 64

// maxCandidates is the most variables that a value tries before it gets a new one.
const maxCandidates = 6

// dominatorsFirst returns a preorder of the tree, with siblings in reverse postorder of the graph. So a
// join comes after the blocks that lead there, and the order does not depend on the history of the tree.
func dominatorsFirst(tree *dom.Tree) []cfg.Block {
	blocks := tree.Graph().ReversePostorder()
	size, next := make([]int32, tree.Graph().Len()), make([]int32, tree.Graph().Len())
	for _, b := range slices.Backward(blocks[1:]) {
		size[b]++
		size[tree.Idom(b)] += size[b]
	}
	order := make([]cfg.Block, len(blocks))
	order[0], next[blocks[0]] = blocks[0], 1
	for _, b := range blocks[1:] {
		place := next[tree.Idom(b)]
		next[tree.Idom(b)] += size[b]
		order[place], next[b] = b, place+1
	}
	return order
}

func coalesce[Value comparable](n *numbering[Value], liveness *Liveness) *coalescer[Value] {
	c := &coalescer[Value]{numbering: n, liveness: liveness, ranges: map[id]liveRange{}}
	c.spareSteps = spareStepsPerValue*len(n.values) + spareLongQueries*stepsPerLongQuery
	c.vars = slices.Repeat([]Var{NoVar}, int(n.instrs()))
	c.wishes, c.previous = slices.Clone(c.vars), make([]id, n.instrs())
	c.findWebs()
	for v := range n.instrs() {
		if len(n.usesOf(v)) > 0 {
			c.assign(v, c.choose(v))
		}
	}
	return c
}

// findWebs makes the first value of each web its root.
func (c *coalescer[Value]) findWebs() {
	c.webs = make([]id, c.instrs())
	for v := range c.instrs() {
		c.webs[v] = v
	}
	for v := range c.instrs() {
		for phi := range c.phisOf(v) {
			own, other := c.webOf(v), c.webOf(phi)
			c.webs[max(own, other)] = min(own, other)
		}
	}
}

func (c *coalescer[Value]) webOf(v id) id {
	for c.webs[v] != v {
		c.webs[v] = c.webs[c.webs[v]]
		v = c.webs[v]
	}
	return v
}

// phisOf yields the phis that read v and are themselves read.
func (c *coalescer[Value]) phisOf(v id) func(yield func(id) bool) {
	return func(yield func(id) bool) {
		for _, use := range c.usesOf(v) {
			if c.isPhi(use.user) && len(c.usesOf(use.user)) > 0 && !yield(use.user) {
				return
			}
		}
	}
}

// inputsOf yields the instructions that v reads on the edges that can run, if it is a phi.
func (c *coalescer[Value]) inputsOf(v id) func(yield func(id) bool) {
	return func(yield func(id) bool) {
		if !c.isPhi(v) {
			return
		}
		for index, input := range c.operandsOf(v) {
			canRun := c.blocks[c.blockOf(operandOf{v, int32(index)})].isListed
			if input < c.instrs() && canRun && !yield(input) {
				return
			}
		}
	}
}

// choose returns a free variable that spares v some copy, or else a new one.
func (c *coalescer[Value]) choose(v id) Var {
	c.candidates = c.candidates[:0]
	consider := func(x Var) {
		if x != NoVar && len(c.candidates) < maxCandidates && !slices.Contains(c.candidates, x) {
			c.candidates = append(c.candidates, x)
		}
	}
	// A phi that comes earlier heads a loop, where a copy costs the most.
	for phi := range c.phisOf(v) {
		consider(c.vars[phi])
	}
	for input := range c.inputsOf(v) {
		consider(c.vars[input])
	}
	consider(c.wishes[v])
	for phi := range c.phisOf(v) {
		if c.vars[phi] == NoVar {
			consider(c.wishes[phi])
		}
	}
	// Nothing near has a variable yet, so the web's first is the best guess. Otherwise to take
	// it would spare no copy, and might turn two copies into a swap.
	if len(c.candidates) == 0 {
		consider(c.vars[c.webOf(v)])
	}
	for _, x := range c.candidates {
		if c.isFree(x, v) {
			return x
		}
	}
	return c.newVariable(v)
}

func (c *coalescer[Value]) newVariable(first id) Var {
	c.variables = append(c.variables, variable{first, none})
	return Var(len(c.variables) - 1)
}

func (c *coalescer[Value]) assign(v id, x Var) {
	c.vars[v], c.previous[v] = x, c.variables[x].holder
	c.variables[x].holder = v
	wish := func(neighbour id) {
		if c.wishes[neighbour] == NoVar {
			c.wishes[neighbour] = x
		}
	}
	for phi := range c.phisOf(v) {
		wish(phi)
	}
	for input := range c.inputsOf(v) {
		wish(input)
	}
}

// isFree reports whether no value of x is live just after v is made. The phis of a block are made at once.
func (c *coalescer[Value]) isFree(x Var, v id) bool {
	b, holder := c.home[v], &c.variables[x].holder
	for *holder != none && !c.liveness.tree.Dominates(c.home[*holder], b) {
		*holder = c.previous[*holder] // the walk has left its subtree for good
	}
	if *holder == none {
		return true
	}
	after := Point{b, int(max(v+1, c.blocks[b].body) - c.blocks[b].first)}
	live, isSure := c.liveness.isLive(c.rangeOf(*holder), after, stepsPerQuery)
	if !isSure && c.spareSteps > 0 {
		c.spareSteps -= stepsPerLongQuery
		live, isSure = c.liveness.isLive(c.rangeOf(*holder), after, stepsPerLongQuery)
	}
	return isSure && !live
}

// rangeOf keeps the range of a value with many uses, which may be asked about as often.
func (c *coalescer[Value]) rangeOf(v id) liveRange {
	const fewUses = 8
	uses := c.usesOf(v)
	var points []Point
	if len(uses) <= fewUses {
		c.liveness.sorted = slice.Resize(c.liveness.sorted, fewUses)
		points = c.liveness.sorted[:0]
	} else if r, known := c.ranges[v]; known {
		return r
	}
	for _, use := range uses {
		points = append(points, c.pointOfUse(use))
	}
	r := c.liveness.rangeOf(c.pointOf(v), points)
	if len(uses) > fewUses {
		c.ranges[v] = r
	}
	return r
}
