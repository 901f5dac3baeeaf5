package loops

import (
	"slices"

	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// An innermost loop of at most maxUnswitchedSize instructions is unswitched, and its
// two versions again, up to maxUnswitches times in a row.
const maxUnswitchedSize, maxUnswitches = 80, 2

// Unswitch moves a test that is the same in every iteration out of its loop, which
// gets one version for each outcome.
//
//	while (n--)               ⇒   if (c) while (n--) f();
//	  if (c) f(); else g();       else   while (n--) g();
//
// A branch on poison is undefined, and the loop may never have reached this one. So the condition
// is frozen first.
func Unswitch(c *work.Context) {
	// A freeze would hide an uninitialised condition from a sanitizer.
	if c.F.Attrs()&(llvm.OptSize|llvm.Sanitized) != 0 {
		return
	}
	type candidate struct {
		header *llvm.Block
		depth  int
	}
	var pending []candidate
	for _, l := range naturalLoops(c) {
		pending = append(pending, candidate{header: c.F.Block(l.Header())})
	}
	for len(pending) > 0 {
		next := slice.Pop(&pending)
		if next.header.Removed() || next.depth == maxUnswitches {
			continue
		}
		if l := c.F.Loops().Innermost(next.header.ID()); l != nil && l.Natural() && l.Header() == next.header.ID() {
			if twin := unswitch(c, l); twin != nil {
				pending = append(pending, candidate{next.header, next.depth + 1}, candidate{twin, next.depth + 1})
			}
		}
	}
}

// unswitch returns the header of the new version, or nil.
func unswitch(c *work.Context, l *loop.Loop) *llvm.Block {
	blocks, _ := blocksIfSmall(c, l, maxUnswitchedSize)
	i := slices.IndexFunc(blocks, func(b *llvm.Block) bool {
		cond := fold.Condition(b)
		hasTwoWays := cond != nil && b.Terminator().Op() == llvm.Br && b.Succ(0) != b.Succ(1)
		return hasTwoWays && !cond.Op().IsConst() && analysis.IsInvariant(l, cond)
	})
	if i < 0 || hintSays(c, l, "llvm.loop.unswitch.nontrivial.disable", "llvm.loop.disable_nonforced") {
		return nil
	}
	preheader := preheaderOf(c, l)
	if preheader == nil {
		return nil
	}
	header, cond := blocks[0], fold.Condition(blocks[i])
	// The loop might never have reached the branch, so poison must not make the new one undefined.
	test := cond
	if !analysis.NeverPoison(cond) {
		test = llvm.AtEnd(preheader).Freeze(cond)
	}
	copier := llvm.NewCopier(c.F, c.F)
	copies := copier.Blocks(blocks, blocks[len(blocks)-1])
	for phi := range header.Phis() {
		copier.Value(phi).AddIncoming(phi.IncomingFor(preheader), preheader)
	}
	preheader.SetCondBr(test, header, copies[0])
	reconnect(c, blocks, copier)
	for k := range blocks {
		for outcome, b := range []*llvm.Block{blocks[k], copies[k]} {
			if !b.Removed() && fold.Condition(b) == cond && b.Terminator().Op() == llvm.Br {
				c.JumpTo(b, b.Succ(outcome))
			}
		}
	}
	c.Count(work.LoopUnswitched)
	return copies[0]
}
