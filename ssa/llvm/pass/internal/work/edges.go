package work

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
)

// An Edge is one of the ways out of a block.
type Edge struct {
	From  *llvm.Block
	Index int
}

// AppendEdgesInto appends every edge into b.
func AppendEdgesInto(dst []Edge, b *llvm.Block) []Edge {
	for pred, i := range b.Preds() {
		dst = append(dst, Edge{pred, i})
	}
	return dst
}

// EdgesFrom returns the edges into b whose sources are accepted.
func EdgesFrom(accept func(pred *llvm.Block) bool, b *llvm.Block) (edges []Edge) {
	for pred, i := range b.Preds() {
		if accept(pred) {
			edges = append(edges, Edge{pred, i})
		}
	}
	return edges
}

// CanRedirect reports whether b's edges may be given other targets, unless they lead to a pad.
func CanRedirect(b *llvm.Block) bool {
	op := b.Terminator().Op()
	return op == llvm.Br || op == llvm.Switch || op == llvm.Invoke
}

// EndsInJump reports whether b ends with a plain branch, so that its end stands for its one edge.
func EndsInJump(b *llvm.Block) bool { return b.Terminator().Op() == llvm.Br && b.NumSuccs() == 1 }

// Obstacle says why no block can be put on some of the edges into b, or is "".
func Obstacle(b *llvm.Block, edges []Edge) string {
	if b.IsPad() {
		return b.String() + " is an exception pad"
	}
	for _, e := range edges {
		if !e.From.CanSplitEdge(e.Index) {
			return "the " + e.From.Terminator().Op().String() + " in " + e.From.String() + " leads to " + b.String()
		}
	}
	return ""
}

// Funnel leads some edges into b through a new block, which it returns. They
// must have no obstacle.
//
//	p  q  r         p  q
//	 \ | /           \ |
//	   b      ⇒      new  r
//	                   \ /
//	                    b
func (c *Context) Funnel(b *llvm.Block, edges []Edge) *llvm.Block {
	c.Count(BlockAdded)
	if len(edges) == 1 {
		return edges[0].From.SplitEdge(edges[0].Index)
	}
	through := c.F.NewBlock(edges[0].From)
	through.SetBr(b).CopyDebugLoc(edges[0].From.Terminator())
	var merged []*llvm.Value
	for phi := range b.Phis() {
		part := through.NewPhi(phi.Type())
		for _, e := range edges {
			part.AddIncoming(phi.IncomingFor(e.From), e.From)
		}
		phi.AddIncoming(part, through)
		merged = append(merged, part)
	}
	for _, e := range edges {
		e.From.SetSucc(e.Index, through)
	}
	for _, part := range merged {
		if sole := fold.SoleValue(part); sole != nil {
			part.ReplaceAllUses(sole)
			part.Erase()
		}
	}
	return through
}

// JumpTo makes b's branch or switch go straight to one of its successors, and
// removes what that cuts off. It returns the other blocks that have lost an edge.
func (c *Context) JumpTo(b, to *llvm.Block) (survivors []*llvm.Block) {
	cond := fold.Condition(b)
	c.targets = c.targets[:0]
	for _, succ := range b.Succs() {
		if succ != to {
			c.targets = append(c.targets, succ)
		}
	}
	b.SetBr(to)
	c.Count(BranchFolded)
	c.EraseIfDead(cond)
	if len(c.targets) == 0 {
		return nil
	}
	return c.RemoveCutOff(c.targets)
}

// ForgetVariables prepares for the loss of b's debug instructions. Where b gave
// a variable a value, a debugger must not go on showing the old one in next.
func (c *Context) ForgetVariables(b, next *llvm.Block) {
	var at *llvm.Value
	for v := range b.Instrs() {
		if v.Op().IsDebug() && at == nil {
			at = next.InsertionPoint()
		}
		switch {
		case at == nil:
		case v.Op() == llvm.DbgDeclare:
			v.MoveBefore(at)
		case (v.Op() == llvm.DbgValue || v.Op() == llvm.DbgAssign) && v.NumOperands() > 0:
			llvm.Before(at).DbgValue(v, c.F.Poison(v.Operand(0).Type()))
		}
	}
}

// EdgesFromOutside returns the edges into header that are not back edges.
func EdgesFromOutside(header *llvm.Block) []Edge {
	return EdgesFrom(func(pred *llvm.Block) bool { return !header.Dominates(pred) }, header)
}
