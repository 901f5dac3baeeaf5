package loops

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// LoopSimplify gives each natural loop a preheader, a single latch, and exit
// blocks that only the loop leads to, as far as its edges can be split.
func LoopSimplify(c *work.Context) {
	loops := naturalLoops(c)
	for _, l := range loops {
		preheaderOf(c, l)
		mergeLatches(c, l)
	}
	// An inner loop's new exits suit the loops around it, but not the reverse.
	for _, l := range loops {
		dedicateExits(c, l)
	}
}

// naturalLoops returns the natural loops, each before those around it.
func naturalLoops(c *work.Context) []*loop.Loop {
	c.RemoveUnreachable()
	if c.IsStraight() || c.LoopFreeAt == c.F.Edits() || !hasBackEdge(c.F) {
		c.LoopFreeAt = c.F.Edits()
		return nil
	}
	const usual = 8
	loops := make([]*loop.Loop, 0, usual)
	for l := range c.F.Loops().All() {
		if l.Natural() {
			loops = append(loops, l)
		}
	}
	slices.Reverse(loops)
	return loops
}

// Innermost returns the natural loops that hold no other.
func Innermost(c *work.Context) []*loop.Loop {
	return slices.DeleteFunc(naturalLoops(c), func(l *loop.Loop) bool { return len(l.Children()) > 0 })
}

// hasBackEdge spares the many functions without loops a forest.
func hasBackEdge(f *llvm.Func) bool {
	for b := range f.Blocks() {
		if b.SinglePred() == nil && work.IsHeader(b) {
			return true
		}
	}
	return false
}

// leftToDo returns the blocks of l that are in no natural loop inside it, and
// the outermost of those loops, which have had their turn.
func leftToDo(l *loop.Loop) (blocks []cfg.Block, done []*loop.Loop) {
	for pending := []*loop.Loop{l}; len(pending) > 0; {
		l := slice.Pop(&pending)
		blocks = append(blocks, l.OwnBlocks()...)
		for _, inner := range l.Children() {
			if inner.Natural() {
				done = append(done, inner)
			} else {
				pending = append(pending, inner)
			}
		}
	}
	return blocks, done
}

// preheaderOf returns a block whose plain branch is the only way into l. It makes
// one if it must, and returns nil if it cannot.
func preheaderOf(c *work.Context, l *loop.Loop) *llvm.Block {
	header := c.F.Block(l.Header())
	edges := work.EdgesFromOutside(header)
	switch from := edges[0].From; {
	case len(edges) == 1 && work.EndsInJump(from):
		return from
	case work.Obstacle(header, edges) != "":
		return nil
	}
	return c.Funnel(header, edges)
}

func mergeLatches(c *work.Context, l *loop.Loop) {
	header := c.F.Block(l.Header())
	edges := work.EdgesFrom(func(pred *llvm.Block) bool { return header.Dominates(pred) }, header)
	if len(edges) == 1 || work.Obstacle(header, edges) != "" {
		return
	}
	first := edges[0].From.Terminator()
	hasOtherHint := func(e work.Edge) bool { return !e.From.Terminator().SameMetadata(work.LoopHint, first) }
	agree := !slices.ContainsFunc(edges, hasOtherHint)
	latch := c.Funnel(header, edges)
	if agree {
		latch.Terminator().CopyMetadata(work.LoopHint, first)
	}
	work.DropStaleHints(edges)
}

// dedicateExits works from the loop's side, since one exit may serve thousands of loops.
func dedicateExits(c *work.Context, l *loop.Loop) {
	var exits []*llvm.Block
	into := map[*llvm.Block][]work.Edge{}
	blocks, _ := leftToDo(l)
	for _, b := range c.BlocksOf(blocks) {
		for i, succ := range b.Succs() {
			if !l.Contains(succ.ID()) {
				into[succ] = append(into[succ], work.Edge{From: b, Index: i})
				if len(into[succ]) == 1 {
					exits = append(exits, succ)
				}
			}
		}
	}
	for _, exit := range exits {
		if edges := into[exit]; len(edges) < len(c.F.Graph().Preds(exit.ID())) && work.Obstacle(exit, edges) == "" {
			c.Funnel(exit, edges)
		}
	}
}
