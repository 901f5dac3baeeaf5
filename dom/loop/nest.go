package loop

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/internal/algo/slice"
)

// A node is a direct member of a loop: a block, or a whole inner loop.
type node struct {
	block cfg.Block
	loop  *Loop // nil for a block
}

func (f *Forest) parentOf(n node) *Loop {
	if n.loop != nil {
		return n.loop.parent
	}
	return f.inner[n.block]
}

// move puts n directly in the loop to, or in none at all if that is nil.
func (f *Forest) move(n node, to *Loop) {
	if n.loop != nil {
		f.moveLoop(n.loop, to)
	} else {
		f.moveBlock(n.block, to)
	}
}

func (f *Forest) moveBlock(b cfg.Block, to *Loop) {
	if from := f.inner[b]; from != nil {
		last := slice.Pop(&from.blocks)
		if last != b {
			from.blocks[f.slot[b]], f.slot[last] = last, f.slot[b]
		}
	}
	f.inner[b] = to
	if to != nil {
		f.slot[b], to.blocks = int32(len(to.blocks)), append(to.blocks, b)
	}
}

func (f *Forest) moveLoop(l, to *Loop) {
	if from := l.parent; from != nil {
		last := slice.Pop(&from.children)
		if last != l {
			from.children[l.slot], last.slot = last, l.slot
		}
	}
	l.parent = to
	if to != nil {
		l.slot, to.children = len(to.children), append(to.children, l)
		f.moved = append(f.moved, l)
	}
}

// begin adds a loop with no members yet.
func (f *Forest) begin(parent *Loop, headers ...cfg.Block) *Loop {
	l := f.ended[headers[0]]
	if l == nil || len(headers) > 1 {
		l = &Loop{forest: f, headers: slices.Clone(headers)}
	}
	if !l.natural() {
		f.irreducible++
	}
	l.outer = nil
	f.moveLoop(l, parent)
	return l
}

// end takes l out of the forest. The caller sees to its members.
func (f *Forest) end(l *Loop) {
	f.moveLoop(l, nil)
	if l.natural() {
		if f.ended == nil {
			f.ended = map[cfg.Block]*Loop{}
		}
		f.ended[l.headers[0]] = l
	} else {
		f.irreducible--
	}
}

// remove takes a block out of the forest, and with it any loop that it heads.
func (f *Forest) remove(b cfg.Block) {
	for _, l := range f.headedBy(b) {
		if l != nil {
			f.headless = append(f.headless, l)
		}
	}
	f.moveBlock(b, nil)
}

// endHeadless ends the loops whose headers have been removed.
func (f *Forest) endHeadless() {
	for len(f.headless) > 0 {
		l := slice.Pop(&f.headless)
		if l.Exists() {
			f.end(l)
		}
	}
}

// headedBy returns the natural loop and the irreducible loop of which b is a
// header, each nil if there is none. They are its innermost loops.
func (f *Forest) headedBy(b cfg.Block) (loops [2]*Loop) {
	l := f.inner[b]
	if l != nil && l.natural() && l.headers[0] == b {
		loops[naturalLoop], l = l, l.parent
	}
	if l != nil && !l.natural() && l.hasHeader(b) {
		loops[irreducibleLoop] = l
	}
	return loops
}

const (
	naturalLoop = iota
	irreducibleLoop
)

// A loop's domain is the set of blocks that its headers dominate. A block of the
// domain is in the loop as soon as it has an edge into it.

// comesFromWithin reports whether pred, which has an edge to a header of l, is in l's domain.
func (f *Forest) comesFromWithin(l *Loop, pred cfg.Block) bool {
	if l.natural() {
		return f.tree.Dominates(l.headers[0], pred)
	}
	return l.hasHeader(f.support(pred, f.tree.Idom(l.headers[0])))
}

// support returns the child of parent that dominates b, or parent if b is that.
func (f *Forest) support(b, parent cfg.Block) cfg.Block {
	if b == parent || f.tree.Idom(b) == parent {
		return b
	}
	// Either the climb or the row of children may be long, so go along both.
	for child := range f.tree.Children(parent) {
		if f.tree.Dominates(child, b) {
			return child
		}
		b = f.tree.Idom(b)
		if f.tree.Idom(b) == parent {
			break
		}
	}
	return b
}

// host returns the innermost loop that an edge from pred to b puts pred in.
func (f *Forest) host(pred, b cfg.Block) *Loop {
	l := f.inner[b]
	for l.hasHeader(b) && !f.comesFromWithin(l, pred) {
		l = l.parent
	}
	return l
}

// inside reports whether a's domain lies strictly inside b's, given that they overlap.
func (f *Forest) inside(a, b *Loop) bool {
	if a == &f.root || b == &f.root {
		return a != &f.root
	}
	if order := f.tree.Compare(f.apex(a), f.apex(b)); order != 0 {
		return order > 0
	}
	return !a.natural() && b.natural()
}

// apex returns the nearest block that dominates all of l.
func (f *Forest) apex(l *Loop) cfg.Block {
	if l.natural() {
		return l.headers[0]
	}
	return f.tree.Idom(l.headers[0])
}

// nodeWithin returns the largest node that holds b and lies inside l's domain,
// which holds b too.
func (f *Forest) nodeWithin(l *Loop, b cfg.Block) node {
	n := node{block: b}
	for inner := f.inner[b]; inner != l && f.inside(inner, l); inner = inner.parent {
		n.loop = inner
	}
	return n
}

// pushPreds adds the blocks that lead into n to the work list.
func (f *Forest) pushPreds(n node) {
	if n.loop == nil {
		f.work = append(f.work, f.graph.Preds(n.block)...)
		return
	}
	for _, h := range n.loop.headers {
		f.work = append(f.work, f.graph.Preds(h)...)
	}
}

// flood takes into l the blocks on the work list and all that lead to them. It
// stops at l's headers, which must be in l already.
func (f *Forest) flood(l *Loop, nodeWithin func(*Loop, cfg.Block) node) {
	for len(f.work) > 0 {
		b := slice.Pop(&f.work)
		if f.inner[b] == nil {
			continue
		}
		if n := nodeWithin(l, b); n.loop != l && f.parentOf(n) != l {
			f.move(n, l)
			f.pushPreds(n)
		}
	}
}
