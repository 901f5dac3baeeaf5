package memory

import (
	"sync"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
)

// A defOrder has the definitions of each block in the block's order. Each block's
// form a treap, so that one comes, goes or is found in logarithmic time.
type defOrder struct {
	nodes []defNode // by the ID of the instruction, plus one so that zero is none
	roots []int32   // by block
}

type defNode struct {
	instr    *llvm.Value // nil if it is in no treap
	block    cfg.Block
	parent   int32
	children [2]int32 // the earlier, and the later
}

var spareOrders = sync.Pool{New: func() any { return new(defOrder) }}

// reset empties o, and makes room for the values of f.
func (o *defOrder) reset(f *llvm.Func) {
	o.nodes, o.roots = slice.Zeroed(o.nodes, f.NumValues()+1), o.roots[:0]
}

func nodeOf(v *llvm.Value) int32 { return int32(v.ID()) + 1 }

// priority is a fixed scrambling, which keeps a treap shallow.
func priority(n int32) uint32 {
	x := uint32(n) * 0x9E3779B1
	return (x ^ x>>15) * 0x85EBCA6B
}

func (o *defOrder) has(v *llvm.Value) bool {
	return int(nodeOf(v)) < len(o.nodes) && o.nodes[nodeOf(v)].instr != nil
}

func (o *defOrder) root(b cfg.Block) int32 {
	if int(b) >= len(o.roots) {
		return 0
	}
	return o.roots[b]
}

// link returns the place that points to n.
func (o *defOrder) link(n int32) *int32 {
	switch parent := o.nodes[n].parent; {
	case parent == 0:
		return &o.roots[o.nodes[n].block]
	case o.nodes[parent].children[0] == n:
		return &o.nodes[parent].children[0]
	default:
		return &o.nodes[parent].children[1]
	}
}

// rotateUp puts n in the place of its parent, and keeps the order.
func (o *defOrder) rotateUp(n int32) {
	parent, side := o.nodes[n].parent, 0
	if o.nodes[parent].children[1] == n {
		side = 1
	}
	between := o.nodes[n].children[1-side]
	*o.link(parent), o.nodes[n].parent = n, o.nodes[parent].parent
	o.nodes[parent].children[side], o.nodes[between].parent = between, parent
	o.nodes[n].children[1-side], o.nodes[parent].parent = parent, n
}

func (o *defOrder) insert(v *llvm.Value) {
	n, b := nodeOf(v), v.Block().ID()
	o.nodes, o.roots = slice.Extend(o.nodes, int(n)+1), slice.Extend(o.roots, int(b)+1)
	place, parent := &o.roots[b], int32(0)
	for *place != 0 {
		parent, place = *place, &o.nodes[*place].children[0]
		if o.nodes[parent].instr.Precedes(v) {
			place = &o.nodes[parent].children[1]
		}
	}
	*place, o.nodes[n] = n, defNode{instr: v, block: b, parent: parent}
	for o.nodes[n].parent != 0 && priority(n) > priority(o.nodes[n].parent) {
		o.rotateUp(n)
	}
}

// remove needs no comparisons, so v may have moved or gone. It returns the block that v was filed under.
func (o *defOrder) remove(v *llvm.Value) cfg.Block {
	n := nodeOf(v)
	for o.nodes[n].children != [2]int32{} {
		child, other := o.nodes[n].children[0], o.nodes[n].children[1]
		if child == 0 || other != 0 && priority(other) > priority(child) {
			child = other
		}
		o.rotateUp(child)
	}
	*o.link(n), o.nodes[n].instr = 0, nil
	return o.nodes[n].block
}

// last returns the last definition under n, or nil.
func (o *defOrder) last(n int32) *llvm.Value {
	if n == 0 {
		return nil
	}
	for o.nodes[n].children[1] != 0 {
		n = o.nodes[n].children[1]
	}
	return o.nodes[n].instr
}

// each yields the definitions under n in order, and reports whether it got through them.
func (o *defOrder) each(n int32, yield func(*llvm.Value) bool) bool {
	return n == 0 || o.each(o.nodes[n].children[0], yield) && yield(o.nodes[n].instr) && o.each(o.nodes[n].children[1], yield)
}

// before returns the last definition before v in its block, or nil.
func (o *defOrder) before(v *llvm.Value) (found *llvm.Value) {
	if o.has(v) { // as in a walk; the neighbour is near
		n := nodeOf(v)
		if earlier := o.nodes[n].children[0]; earlier != 0 {
			return o.last(earlier)
		}
		for o.nodes[n].parent != 0 && o.nodes[o.nodes[n].parent].children[0] == n {
			n = o.nodes[n].parent
		}
		return o.nodes[o.nodes[n].parent].instr
	}
	for n := o.root(v.Block().ID()); n != 0; {
		if def := o.nodes[n].instr; def.Precedes(v) {
			found, n = def, o.nodes[n].children[1]
		} else {
			n = o.nodes[n].children[0]
		}
	}
	return found
}
