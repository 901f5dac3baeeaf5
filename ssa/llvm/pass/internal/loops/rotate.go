package loops

import (
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// maxHeaderSize is the most instructions that a rotation duplicates.
const maxHeaderSize = 16

// Rotate moves the test of a loop from its top to its bottom, so that the body is
// sure to run once the loop is entered, and each iteration takes one branch.
//
//	header ←┐          header
//	 ↓   ↘  │     ⇒     ↓   ↘
//	exit  body         exit  body ←┐
//	                     ↖    ↓    │
//	                      copy of header
//
// It is the back edge that goes to the copy. So the graph is reducible at every step.
func Rotate(c *work.Context) {
	for _, l := range naturalLoops(c) {
		if l.Exists() && l.Depth() <= maxNesting {
			rotate(c, l)
		}
	}
}

func rotate(c *work.Context, l *loop.Loop) {
	header := c.F.Block(l.Header())
	if header.Terminator().Op() != llvm.Br || header.NumSuccs() != 2 || work.HasHint(header) {
		return
	}
	body, exit := 0, 1
	if l.Contains(header.Succ(exit).ID()) {
		body, exit = exit, body
	}
	backEdges := work.EdgesFrom(header.Dominates, header)
	if l.Contains(header.Succ(exit).ID()) || work.Obstacle(header, backEdges) != "" || isRotated(l, backEdges) {
		return
	}
	if _, ok := sizeOf(c, []*llvm.Block{header}, maxHeaderSize); !ok {
		return
	}
	if header.Succ(body).SinglePred() == nil { // it heads an inner loop, which must stay apart
		header.SplitEdge(body)
	}
	mergeLatches(c, l)
	back := work.EdgesFrom(header.Dominates, header)[0]
	latch := back.From
	if latch.NumSuccs() > 1 {
		latch = latch.SplitEdge(back.Index)
	}

	copier := llvm.NewCopier(c.F, c.F)
	bottom := copier.Blocks([]*llvm.Block{header}, latch)[0]
	for phi := range header.Phis() {
		copier.Value(phi).AddIncoming(phi.IncomingFor(latch), latch)
	}
	// The exit edge may close an outer loop, which the hint is not for: now, or once an
	// irreducible one has lost an entry. Only a block that the header dominates never heads one.
	if work.HasHint(latch) && l.Parent() != nil && !header.Dominates(header.Succ(exit)) {
		bottom.SplitEdge(exit)
	}
	bottom.Terminator().CopyMetadata(work.LoopHint, latch.Terminator())
	latch.Terminator().DropMetadata(work.LoopHint)
	latch.SetSucc(0, bottom)
	reconnect(c, []*llvm.Block{header}, copier)
	foldPhisOf(c, header, bottom)
	if bottom.CanMergeIntoPred() {
		bottom.MergeIntoPred()
	}
	c.Count(work.LoopRotated)
}

// isRotated reports whether the loop's only latch can leave it.
func isRotated(l *loop.Loop, backEdges []work.Edge) bool {
	for _, succ := range backEdges[0].From.Succs() {
		if !l.Contains(succ.ID()) {
			return len(backEdges) == 1
		}
	}
	return false
}
