package pass

import (
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
)

// loopSimplify gives each natural loop a preheader, a single latch, and exit
// blocks that only the loop leads to, as far as its edges can be split.
func loopSimplify(c *context) {
	loops := c.naturalLoops()
	for _, l := range loops {
		c.preheader(l)
		c.mergeLatches(l)
	}
	// An inner loop's new exits suit the loops around it, but not the reverse.
	for _, l := range loops {
		c.dedicateExits(l)
	}
}

// naturalLoops returns the natural loops, each before those around it.
func (c *context) naturalLoops() []*loop.Loop {
	c.removeUnreachable()
	if c.isStraight() {
		return nil
	}
	loops := slices.DeleteFunc(slices.Collect(c.loops().All()), func(l *loop.Loop) bool { return !l.Natural() })
	slices.Reverse(loops)
	return loops
}

// leftToDo returns the blocks of l that are in no natural loop inside it, and
// the outermost of those loops, which have had their turn.
func leftToDo(l *loop.Loop) (blocks []cfg.Block, done []*loop.Loop) {
	for work := []*loop.Loop{l}; len(work) > 0; {
		l := slice.Pop(&work)
		blocks = append(blocks, l.OwnBlocks()...)
		for _, inner := range l.Children() {
			if inner.Natural() {
				done = append(done, inner)
			} else {
				work = append(work, inner)
			}
		}
	}
	return blocks, done
}

// preheader returns a block whose plain branch is the only way into l. It makes
// one if it must, and returns nil if it cannot.
func (c *context) preheader(l *loop.Loop) *llvm.Block {
	header := c.f.Block(l.Header())
	edges := c.edgesFromOutside(header)
	switch from := edges[0].from; {
	case len(edges) == 1 && from.Terminator().Op() == llvm.Br && from.NumSuccs() == 1:
		return from
	case obstacle(header, edges) != "":
		return nil
	}
	return c.funnel(header, edges)
}

func (c *context) mergeLatches(l *loop.Loop) {
	header := c.f.Block(l.Header())
	edges := edgesFrom(func(pred *llvm.Block) bool { return c.dominates(header, pred) }, header)
	if len(edges) == 1 || obstacle(header, edges) != "" {
		return
	}
	first := edges[0].from.Terminator()
	agree := !slices.ContainsFunc(edges, func(e edge) bool { return !e.from.Terminator().SameMetadata(loopHint, first) })
	latch := c.funnel(header, edges)
	if agree {
		latch.Terminator().CopyMetadata(loopHint, first)
	}
	c.dropStaleHints(edges)
}

// dedicateExits works from the loop's side, since one exit may serve thousands of loops.
func (c *context) dedicateExits(l *loop.Loop) {
	var exits []*llvm.Block
	into := map[*llvm.Block][]edge{}
	blocks, _ := leftToDo(l)
	for _, b := range c.blocksOf(blocks) {
		for i, succ := range b.Succs() {
			if !l.Contains(succ.ID()) {
				into[succ] = append(into[succ], edge{b, i})
				if len(into[succ]) == 1 {
					exits = append(exits, succ)
				}
			}
		}
	}
	for _, exit := range exits {
		if edges := into[exit]; len(edges) < len(c.f.Graph().Preds(exit.ID())) && obstacle(exit, edges) == "" {
			c.funnel(exit, edges)
		}
	}
}
