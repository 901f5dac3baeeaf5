package pass

import "github.com/idom-go/idom/ssa/llvm"

// An edge is one successor slot of a block.
type edge struct {
	from  *llvm.Block
	index int
}

func appendEdgesInto(dst []edge, b *llvm.Block) []edge {
	for pred, i := range b.Preds() {
		dst = append(dst, edge{pred, i})
	}
	return dst
}

// edgesFrom returns the edges into b whose sources are accepted.
func edgesFrom(accept func(pred *llvm.Block) bool, b *llvm.Block) (edges []edge) {
	for pred, i := range b.Preds() {
		if accept(pred) {
			edges = append(edges, edge{pred, i})
		}
	}
	return edges
}

// canRedirect reports whether b's edges may be given other targets, unless they lead to a pad.
func canRedirect(b *llvm.Block) bool {
	op := b.Terminator().Op()
	return op == llvm.Br || op == llvm.Switch || op == llvm.Invoke
}

// obstacle says why no block can be put on some of the edges into b, or is "".
func obstacle(b *llvm.Block, edges []edge) string {
	if b.IsPad() {
		return b.String() + " is an exception pad"
	}
	for _, e := range edges {
		if !e.from.CanSplitEdge(e.index) {
			return "the " + e.from.Terminator().Op().String() + " in " + e.from.String() + " leads to " + b.String()
		}
	}
	return ""
}

// funnel leads some edges into b through a new block, which it returns. They
// must have no obstacle.
//
//	p  q  r         p  q
//	 \ | /           \ |
//	   b      ⇒      new  r
//	                   \ /
//	                    b
func (c *context) funnel(b *llvm.Block, edges []edge) *llvm.Block {
	c.count(blockAdded)
	if len(edges) == 1 {
		return edges[0].from.SplitEdge(edges[0].index)
	}
	through := c.f.NewBlock(edges[0].from)
	through.SetBr(b).CopyDebugLoc(edges[0].from.Terminator())
	var merged []*llvm.Value
	for phi := range b.Phis() {
		part := through.NewPhi(phi.Type())
		for _, e := range edges {
			part.AddIncoming(phi.IncomingFor(e.from), e.from)
		}
		phi.AddIncoming(part, through)
		merged = append(merged, part)
	}
	for _, e := range edges {
		e.from.SetSucc(e.index, through)
	}
	for _, part := range merged {
		if sole := c.soleValue(part); sole != nil {
			part.ReplaceAllUses(sole)
			part.Erase()
		}
	}
	return through
}

// jumpTo makes b's branch or switch go straight to one of its successors, and
// removes what that cuts off. It returns the other blocks that have lost an edge.
func (c *context) jumpTo(b, to *llvm.Block) (survivors []*llvm.Block) {
	cond := condition(b)
	c.targets = c.targets[:0]
	for _, succ := range b.Succs() {
		if succ != to {
			c.targets = append(c.targets, succ)
		}
	}
	b.SetBr(to)
	c.count(branchFolded)
	c.eraseIfDead(cond)
	if len(c.targets) == 0 {
		return nil
	}
	return c.removeCutOff(c.targets)
}

// forgetVariables prepares for the loss of b's debug instructions. Where b gave
// a variable a value, a debugger must not go on showing the old one in next.
func (c *context) forgetVariables(b, next *llvm.Block) {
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
			llvm.Before(at).DbgValue(v, c.f.Poison(v.Operand(0).Type()))
		}
	}
}
