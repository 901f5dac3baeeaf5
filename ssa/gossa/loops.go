package gossa

import "github.com/idom-go/idom/dom/loop"

// A Loop is a [loop.Loop] in terms of blocks of type B. Loops may be compared with ==.
type Loop[B comparable] struct {
	graph *Graph[B]
	loop  *loop.Loop
}

// Reducible reports whether every loop is natural.
func (g *Graph[B]) Reducible() bool { return g.loops().Reducible() }

// Loops returns every loop, each before those inside it.
func (g *Graph[B]) Loops() []Loop[B] {
	var loops []Loop[B]
	for l := range g.loops().All() {
		loops = append(loops, Loop[B]{g, l})
	}
	return loops
}

// InnermostLoop returns the smallest loop that holds b, if there is one.
func (g *Graph[B]) InnermostLoop(b B) (l Loop[B], ok bool) {
	l = Loop[B]{g, g.loops().Innermost(g.ID(b))}
	return l, l.loop != nil
}

// Exists reports whether the loop has survived the edits since it was obtained.
func (l Loop[B]) Exists() bool { return l.loop != nil && l.loop.Exists() }

// Natural reports whether the loop has one header. If not, it is irreducible.
func (l Loop[B]) Natural() bool { return l.loop.Natural() }

// Depth returns 1 for an outermost loop, 2 for a loop in that, and so on.
func (l Loop[B]) Depth() int { return l.loop.Depth() }

// Parent returns the smallest loop around l, if there is one.
func (l Loop[B]) Parent() (parent Loop[B], ok bool) {
	parent = Loop[B]{l.graph, l.loop.Parent()}
	return parent, parent.loop != nil
}

// Contains reports whether b is in l or in a loop inside it.
func (l Loop[B]) Contains(b B) bool { return l.loop.Contains(l.graph.ID(b)) }

// Blocks returns the blocks of l, those of the loops inside it included.
func (l Loop[B]) Blocks() []B { return l.graph.blocks(l.loop.Blocks()) }

// Headers returns the blocks of l that none of its others dominates.
func (l Loop[B]) Headers() []B { return l.graph.blocks(l.loop.Headers()) }

// Entries returns the blocks where control can enter l.
func (l Loop[B]) Entries() []B { return l.graph.blocks(l.loop.Entries()) }

// Latches returns the blocks of l that have an edge to one of its headers.
func (l Loop[B]) Latches() []B { return l.graph.blocks(l.loop.Latches()) }

// Exits returns the blocks outside l that it has an edge to.
func (l Loop[B]) Exits() []B { return l.graph.blocks(l.loop.Exits()) }

// Preheader returns the source of the only edge into l, if that is its only edge, or nil.
func (l Loop[B]) Preheader() B { return l.graph.Block(l.loop.Preheader()) }
