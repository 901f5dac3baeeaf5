package ssa

import (
	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/internal/algo/marks"
	"github.com/idom-go/idom/internal/algo/slice"
)

// A frontierCache lists the dominance frontiers of a graph that changes. It must be
// told to forget each frontier that an edit may have changed.
//
// The frontier of b is made of b's successors and its children's frontiers, less the
// blocks that b strictly dominates. So a scan of b's subtree can stop at any block
// whose frontier is stored. To store all would take quadratic space. Instead each
// block and edge that a scan visits earns credit, and a frontier is stored when the
// unspent credit of its subtree pays for its length. Then the lists take linear
// space, and a block without one is only a short scan away from those below it.
type frontierCache struct {
	tree  *dom.Tree
	spans []span      // by block
	lists []cfg.Block // the stored frontiers end to end, and forgotten ones between
	steps int         // of all scans, by which the tests pin the cost

	credit int
	found  []cfg.Block // the candidates of the open blocks, the outermost's first
	open   []openBlock
	todo   []cfg.Block // blocks to enter, and cfg.None to leave the innermost
	seen   marks.Set[cfg.Block]
}

// A span is where a frontier is in lists.
type span struct {
	start int32
	size  int32 // 1 + the length, so that zero means not stored
}

// An openBlock is one that a scan has entered and not yet left.
type openBlock struct {
	block  cfg.Block
	start  int32 // the length of found when it was entered
	credit int32 // the credit then
}

// entriesPerCredit lets a block with one edge store four entries, which is enough
// for most frontiers of real code.
const entriesPerCredit = 2

// reset makes the cache one of no tree, with no blocks.
func (c *frontierCache) reset() {
	c.tree, c.spans, c.lists, c.steps = nil, c.spans[:0], c.lists[:0], 0
}

func (c *frontierCache) forget(b cfg.Block) { c.spans[b] = span{} }

func (c *frontierCache) forgetAll() {
	clear(c.spans)
	c.lists = c.lists[:0]
}

func (c *frontierCache) stored(b cfg.Block) (frontier []cfg.Block, ok bool) {
	s := c.spans[b]
	if s.size == 0 {
		return nil, false
	}
	return c.lists[s.start : s.start+s.size-1], true
}

// of returns the frontier of b, in no order. It is valid until the next call.
func (c *frontierCache) of(b cfg.Block) []cfg.Block {
	if frontier, ok := c.stored(b); ok || !c.tree.Reachable(b) {
		return frontier
	}
	// The whole graph can pay for half of this at most. The rest is forgotten
	// lists, and the scans that made those have paid for a fresh start.
	if len(c.lists) > 4*entriesPerCredit*sizeOf(c.tree.Graph()) {
		c.forgetAll()
	}
	c.credit, c.found = 0, c.found[:0]
	c.todo = append(c.todo, b)
	for len(c.todo) > 0 {
		if next := slice.Pop(&c.todo); next != cfg.None {
			c.enter(next)
		} else {
			c.leave()
		}
	}
	return c.found
}

func sizeOf(g *cfg.Graph) int { return g.Len() + g.NumEdges() }

func (c *frontierCache) enter(b cfg.Block) {
	if frontier, ok := c.stored(b); ok {
		c.found = append(c.found, frontier...)
		c.credit++
		c.steps += 1 + len(frontier)
		return
	}
	c.open = append(c.open, openBlock{b, int32(len(c.found)), int32(c.credit)})
	succs := c.tree.Graph().Succs(b)
	c.found = append(c.found, succs...)
	c.credit += 1 + len(succs)
	c.steps += 1 + len(succs)
	c.todo = append(c.todo, cfg.None)
	for child := range c.tree.Children(b) {
		c.todo = append(c.todo, child)
	}
}

// leave closes the innermost open block. Its candidates stay for its parent.
func (c *frontierCache) leave() {
	o := slice.Pop(&c.open)
	affordable := entriesPerCredit * (c.credit - int(o.credit))
	if len(c.found[o.start:]) > affordable && len(c.open) > 0 {
		// Even to sift them could make the scan quadratic. An ancestor will do it,
		// for it strictly dominates all that this block does.
		return
	}
	c.sift(o)
	if frontier := c.found[o.start:]; len(frontier) <= affordable {
		c.spans[o.block] = span{int32(len(c.lists)), int32(1 + len(frontier))}
		c.lists = append(c.lists, frontier...)
		c.credit = int(o.credit)
	}
}

// sift reduces the candidates of a block to its frontier.
func (c *frontierCache) sift(o openBlock) {
	c.seen.Clear(len(c.spans))
	kept := c.found[:o.start]
	for _, w := range c.found[o.start:] {
		if c.seen.Add(w) && !c.tree.StrictlyDominates(o.block, w) {
			kept = append(kept, w)
		}
	}
	c.found = kept
}
