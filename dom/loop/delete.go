package loop

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/algo/slice"
)

// afterDeletion handles the loss of an edge from x to y.
//
// Loops only shrink. A loop's nodes are its own blocks and the loops directly
// inside it. Without the edges into its headers they form no cycle, so a node
// belongs to the loop if and only if it has an edge to another. Those that have
// none drop out, and their predecessors are checked next. An irreducible loop
// whose headers no longer all reach each other is derived afresh first.
func (f *Forest) afterDeletion(x, y cfg.Block, changes []dom.Change) {
	if f.inner[x] == nil || len(f.root.children) == 0 && len(changes) == 0 {
		return
	}
	f.noteChanges(x, y, changes, func(b cfg.Block) bool { return !f.tree.Reachable(b) })
	f.levels = f.levels[:0]
	for _, e := range f.edges {
		f.levels = append(f.levels, commonLoop(f.inner[e.From], f.inner[e.To]))
	}
	for _, c := range changes {
		if c.New == cfg.None {
			f.remove(c.Block)
		}
	}
	f.endHeadless()

	for i, e := range f.edges {
		if cycle := f.headedBy(e.To)[irreducibleLoop]; cycle != nil && f.breaks(cycle, x, e.To, f.levels[i]) {
			f.deriveWithin(cycle)
		}
	}
	for _, l := range f.levels {
		if l.Exists() {
			f.queueCheck(l, x)
		}
	}
	for len(f.unchecked) > 0 {
		f.recheck(slice.Pop(&f.unchecked))
	}
	for _, e := range f.edges {
		f.endIfOpen(e.To)
	}
}

func commonLoop(a, b *Loop) *Loop {
	for a != b {
		if a.depth < b.depth {
			a, b = b, a
		}
		a = a.parent
	}
	return a
}

// breaks reports whether a cycle's headers have changed now that one of them has
// lost a way in from x, which ran within the given loop.
func (f *Forest) breaks(cycle *Loop, x, header cfg.Block, level *Loop) bool {
	if slices.ContainsFunc(cycle.headers, f.affected.Has) {
		return true
	}
	if level != cycle {
		return false
	}
	f.pushForwardPreds(header)
	return !f.leadsTo(f.support(x, f.tree.Idom(header)))
}

func (f *Forest) deriveWithin(l *Loop) {
	f.fellBack = true
	d, parent := &f.derivation, l.parent
	d.blocks = slices.AppendSeq(d.blocks[:0], l.members())
	f.derive(parent)
	for _, b := range d.blocks {
		if n := (node{b, f.inner[b].outermostBelow(parent)}); n.loop == nil || n.loop.headers[0] == b {
			f.unchecked = append(f.unchecked, n)
		}
	}
}

// queueCheck queues the node of l that holds b, if there is one.
func (f *Forest) queueCheck(l *Loop, b cfg.Block) {
	if l == &f.root || f.inner[b] == nil {
		return
	}
	if n := f.nodeWithin(l, b); f.parentOf(n) == l {
		f.unchecked = append(f.unchecked, n)
	}
}

// recheck drops n to the innermost loop that it still has an edge into.
func (f *Forest) recheck(n node) {
	from := f.parentOf(n)
	if from == nil || from == &f.root || n.loop == nil && from.hasHeader(n.block) {
		return
	}
	to := &f.root
	stays := func(b cfg.Block) bool {
		for _, succ := range f.graph.Succs(b) {
			if l := f.host(b, succ); (n.loop == nil || f.inside(n.loop, l)) && f.inside(l, to) {
				to = l
			}
			if to == from { // no edge can lead further in, so a wide switch stops here
				return true
			}
		}
		return false
	}
	if n.loop == nil {
		stays(n.block)
	} else {
		for b := range n.loop.members() {
			if stays(b) {
				break
			}
		}
	}
	if to == from {
		return
	}
	f.move(n, to)
	f.pushPreds(n)
	for len(f.work) > 0 {
		f.queueCheck(from, slice.Pop(&f.work))
	}
}

// endIfOpen ends the natural loop of a header that has lost its last back edge.
// The rest of the loop has dropped out already.
func (f *Forest) endIfOpen(header cfg.Block) {
	l := f.headedBy(header)[naturalLoop]
	if l != nil && len(l.blocks) == 1 && len(l.children) == 0 && !f.graph.HasEdge(header, header) {
		f.moveBlock(header, l.parent)
		f.end(l)
	}
}
