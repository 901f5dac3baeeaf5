package ssa

import (
	"fmt"
	"slices"

	"github.com/idom-go/idom/cfg"
)

// An id is the number of a value in a numbering.
type id = int32

// A numbering is a flat copy of the code of some blocks. The instructions are numbered in the
// order of those blocks, and the outside values after them.
type numbering[Value comparable] struct {
	graph  *cfg.Graph
	values []Value
	ids    map[Value]id
	blocks []extent    // by block; empty for one that is left out
	home   []cfg.Block // by instruction

	operands, operandStart []int32
	uses                   []operandOf
	useStart               []int32
}

// An extent has the instructions of a block, from first up to end. Those before body are phis.
type extent struct {
	first, body, end id
	isListed         bool
}

// An operandOf is one use of a value.
type operandOf struct{ user, index int32 }

func number[Value comparable](g *cfg.Graph, order []cfg.Block, code Code[Value]) *numbering[Value] {
	n, err := tryToNumber(g, order, code)
	if err != nil {
		panic(err)
	}
	return n
}

func tryToNumber[Value comparable](g *cfg.Graph, order []cfg.Block, code Code[Value]) (*numbering[Value], error) {
	n := &numbering[Value]{graph: g, blocks: make([]extent, g.Len())}
	n.values = make([]Value, 0, 4*len(order))
	for _, b := range order {
		if err := n.addBlock(code, b); err != nil {
			return nil, err
		}
	}
	n.home = make([]cfg.Block, len(n.values))
	n.ids = make(map[Value]id, len(n.values))
	for _, b := range order {
		for i := n.blocks[b].first; i < n.blocks[b].end; i++ {
			n.home[i], n.ids[n.values[i]] = b, i
			if len(n.ids) != int(i)+1 {
				return nil, fmt.Errorf("ssa: block %d lists the instruction %v, which has been listed before", b, n.values[i])
			}
		}
	}
	if err := n.addOperands(code); err != nil {
		return nil, err
	}
	n.indexUses()
	return n, nil
}

func (n *numbering[Value]) addBlock(code Code[Value], b cfg.Block) error {
	x := extent{first: id(len(n.values)), isListed: true}
	if cap(n.values)-len(n.values) < 64 { // append would grow a long list by only a quarter
		n.values = slices.Grow(n.values, len(n.values))
	}
	n.values = code.AppendInstrs(n.values, b)
	x.body, x.end = x.first, id(len(n.values))
	for i := x.first; i < x.end; i++ {
		if !code.IsPhi(n.values[i]) {
			continue
		}
		if i != x.body {
			return fmt.Errorf("ssa: block %d has a phi after another instruction", b)
		}
		x.body++
	}
	n.blocks[b] = x
	return nil
}

func (n *numbering[Value]) addOperands(code Code[Value]) error {
	n.operandStart = make([]int32, 1, n.instrs()+1)
	n.operands = make([]id, 0, 2*n.instrs())
	var operands []Value
	for i := range n.instrs() {
		operands = code.AppendOperands(operands[:0], n.values[i])
		if n.isPhi(i) {
			if err := matchEdges(n.graph, n.home[i], len(operands)); err != nil {
				return err
			}
		}
		for _, v := range operands {
			operand, known := n.ids[v]
			if !known {
				operand = id(len(n.values))
				n.values, n.ids[v] = append(n.values, v), operand
			}
			n.operands = append(n.operands, operand)
		}
		n.operandStart = append(n.operandStart, int32(len(n.operands)))
	}
	return nil
}

func matchEdges(g *cfg.Graph, b cfg.Block, inputs int) error {
	if edges := len(g.Preds(b)); inputs != edges {
		return fmt.Errorf("ssa: a phi of block %d has %d inputs, but %d edges lead there", b, inputs, edges)
	}
	return nil
}

// indexUses lists the uses of each instruction by their users' numbers. It leaves out those on edges that cannot run.
func (n *numbering[Value]) indexUses() {
	each := func(visit func(used id, use operandOf)) {
		for user := range n.instrs() {
			for index, used := range n.operandsOf(user) {
				if use := (operandOf{user, int32(index)}); used < n.instrs() && n.blocks[n.blockOf(use)].isListed {
					visit(used, use)
				}
			}
		}
	}
	start := make([]int32, n.instrs()+2)
	each(func(used id, _ operandOf) { start[used+2]++ })
	for i := 1; i < len(start); i++ {
		start[i] += start[i-1]
	}
	n.uses, n.useStart = make([]operandOf, start[len(start)-1]), start
	each(func(used id, use operandOf) {
		n.uses[start[used+1]] = use
		start[used+1]++
	})
}

func (n *numbering[Value]) instrs() id { return id(len(n.home)) }

func (n *numbering[Value]) isPhi(i id) bool { return i < n.blocks[n.home[i]].body }

func (n *numbering[Value]) operandsOf(i id) []id {
	return n.operands[n.operandStart[i]:n.operandStart[i+1]]
}

func (n *numbering[Value]) usesOf(i id) []operandOf { return n.uses[n.useStart[i]:n.useStart[i+1]] }

// blockOf returns where a value must be available for a use: for a phi, in the predecessor.
func (n *numbering[Value]) blockOf(use operandOf) cfg.Block {
	if n.isPhi(use.user) {
		return n.graph.Preds(n.home[use.user])[use.index]
	}
	return n.home[use.user]
}

func (n *numbering[Value]) pointOf(i id) Point {
	return Point{n.home[i], int(i - n.blocks[n.home[i]].first)}
}

func (n *numbering[Value]) pointOfUse(use operandOf) Point {
	if n.isPhi(use.user) {
		return Point{n.blockOf(use), End}
	}
	return n.pointOf(use.user)
}
