package pass

import (
	"fmt"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/internal/algo/marks"
	"github.com/idom-go/idom/internal/audit"
	"github.com/idom-go/idom/ssa/llvm"
)

// A context is a function in work, and the space that passes reuse from one
// function to the next.
type context struct {
	f       *llvm.Func
	efforts []effort // one for each step of the pipeline
	effort  *effort  // of the pass that is running

	// allReachable says that the function is known to have no dead blocks.
	allReachable bool
	convergence  struct{ known, found bool } // see mustKeepJoins
	doomed       []*llvm.Value
	targets      []*llvm.Block
	seen         marks.Set[cfg.Block]

	warnings []*llvm.Error

	// Each is built when a pass first asks, and is current from then on.
	postTree               *dom.PostTree
	forest                 *loop.Forest
	postStats, forestStats dom.Stats

	repairer   repairer
	promoter   promoter
	propagator propagator
	simplifier simplifier
	eliminator eliminator
	threader   threader
	liveness   liveness
}

func (c *context) start(f *llvm.Func) {
	c.f, c.allReachable, c.warnings, c.forestStats = f, false, nil, dom.Stats{}
	c.convergence.known, c.convergence.found = false, false
	c.postStats = dom.Stats{}
	clear(c.efforts)
}

func (c *context) dropPost() {
	if c.postTree != nil {
		stats := c.postTree.Stats()
		c.postStats.Builds += stats.Builds
		c.postStats.Updates += stats.Updates
		c.postStats.Fallbacks += stats.Fallbacks
		c.postTree.Close()
		c.postTree = nil
	}
}

func (c *context) post() *dom.PostTree {
	if c.postTree == nil {
		c.postTree = dom.NewPost(c.f.Graph())
	}
	return c.postTree
}

func (c *context) loops() *loop.Forest {
	if c.forest == nil {
		c.forest = loop.New(c.f.Dom())
	}
	return c.forest
}

func (c *context) dropLoops() {
	if c.forest != nil {
		stats := c.forest.Stats()
		c.forestStats.Builds += stats.Builds
		c.forestStats.Updates += stats.Updates
		c.forestStats.Fallbacks += stats.Fallbacks
		c.forest.Close()
		c.forest = nil
	}
}

// verify checks the function, and compares each live analysis with a fresh one.
func (c *context) verify() error {
	err := c.f.Verify()
	if err == nil && c.postTree != nil {
		err = audit.PostDominators(c.f.Graph(), c.postTree)
	}
	if err == nil && c.forest != nil {
		err = audit.Loops(c.f.Dom(), c.forest)
	}
	return err
}

func (c *context) warnf(at *llvm.Value, format string, args ...any) {
	p, ok := at.SourcePosition()
	if !ok {
		p = at.Position()
	}
	c.warnings = append(c.warnings, &llvm.Error{File: p.File, Line: p.Line, Col: max(p.Col, 1), Msg: "warning: " + fmt.Sprintf(format, args...)})
}

func (c *context) dominates(a, b *llvm.Block) bool { return c.f.Dom().Dominates(a.ID(), b.ID()) }

func (c *context) blocksOf(ids []cfg.Block) []*llvm.Block {
	blocks := make([]*llvm.Block, len(ids))
	for i, id := range ids {
		blocks[i] = c.f.Block(id)
	}
	return blocks
}

// isStraight reports whether the function is a single block, and so needs no analysis.
func (c *context) isStraight() bool { return c.f.Entry().NumSuccs() == 0 }
