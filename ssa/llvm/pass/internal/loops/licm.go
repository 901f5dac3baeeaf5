package loops

import (
	"slices"

	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/memory"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// LICM moves what a natural loop computes the same way each time to its preheader,
// and keeps in a register a location that it keeps loading and storing. Inner loops
// go first, so code rises as far as it can.
//
//	do                 ⇒   t = a * b; s = *sum;
//	  *sum += a * b;       do s += t; while (--n);
//	while (--n);           *sum = s;
//
// What may trap moves only if it was sure to run. So must some store of a promoted location be, or
// the store at the exit could race with another thread.
func LICM(c *work.Context) {
	loops := naturalLoops(c)
	if len(loops) == 0 {
		return
	}
	h := hoister{Context: c, aliases: memory.NewAliases(c.F)}
	h.budget = c.NewBudget(baseQueries, queriesPerInstr)
	for _, l := range loops {
		h.run(l)
	}
	if h.ssa != nil && c.IsLarge() {
		h.ssa.Pause()
	}
	c.FoldPhis(c.F.Promote(nil, h.registers...), nil)
}

// The budget is in blocks and accesses that a location is compared with.
const baseQueries, queriesPerInstr = 1 << 16, 32

// maxRises is the most loops that an instruction leaves in one run. Without a
// limit, each level of a deep nest would move all that the levels below had moved.
const maxRises = 16

type hoister struct {
	*work.Context
	aliases   *memory.Aliases
	ssa       *memory.SSA // asked for on first need
	budget    work.Budget
	rises     []uint8       // by value ID
	registers []*llvm.Value // allocas that stand for promoted locations

	loop     *loop.Loop
	defs     []*llvm.Value // of memory, in all of the loop; found on first need
	hasDefs  bool
	simple   *bool       // see isSimple; likewise
	lastSure *llvm.Block // see alwaysReaches; found on first need
}

func (h *hoister) run(l *loop.Loop) {
	ids, _ := leftToDo(l)
	slices.SortFunc(ids, h.F.Dom().Compare)
	blocks := h.BlocksOf(ids)
	h.loop, h.hasDefs = l, false
	h.lastSure, h.simple = nil, nil
	h.rises = slice.Extend(h.rises, h.F.NumValues())
	if !hintSays(h.Context, l, "llvm.licm.disable") && h.hoist(blocks) {
		h.promote(blocks)
	}
}

// hoist reports false if it finds that the loop can have no preheader.
func (h *hoister) hoist(blocks []*llvm.Block) bool {
	var preheader *llvm.Block
	for _, b := range blocks {
		mayHaveLeft := false // by an instruction earlier in the block
		for v := range b.Instrs() {
			if !hasInvariantOperands(h.loop, v) || h.rises[v.ID()] == maxRises || !h.canHoist(v, mayHaveLeft) {
				mayHaveLeft = mayHaveLeft || analysis.MayNotContinue(v)
				continue
			}
			if preheader == nil {
				preheader = preheaderOf(h.Context, h.loop)
			}
			if preheader == nil {
				return false
			}
			if v.Op() == llvm.Call || v.Op() == llvm.Load && !mayHaveLeft && h.alwaysReaches(b) {
				effects.Advance(v, preheader.Terminator())
			} else {
				effects.Hoist(v, preheader.Terminator())
			}
			h.rises[v.ID()]++
			h.Count(work.InstrHoisted)
		}
	}
	return true
}

func hasInvariantOperands(l *loop.Loop, v *llvm.Value) bool {
	if !analysis.IsPure(v) && v.Op() != llvm.Load && v.Op() != llvm.Call {
		return false
	}
	for _, operand := range v.Operands() {
		if !analysis.IsInvariant(l, operand) || operand.CanTrap() {
			return false
		}
	}
	return true
}

// canHoist reports whether v would give the same in the preheader, and could not
// fault there unless it would have in the loop.
func (h *hoister) canHoist(v *llvm.Value, mayHaveLeft bool) bool {
	if analysis.IsSpeculatable(v) {
		return true
	}
	isSure := func() bool { return !mayHaveLeft && h.alwaysReaches(v.Block()) }
	switch v.Op() {
	case llvm.Load:
		return memory.IsPlainAccess(v) && (isSure() || effects.IsAlwaysReadable(v)) && !h.mayWrite(memory.Accessed(v))
	case llvm.Call:
		return h.isMovableCall(v) && isSure() && h.readsUnchanged(v)
	}
	return v.Flags()&llvm.UnknownFlag == 0 && isSure()
}

// isMovableCall reports whether a call gives a value that depends only on its arguments and on memory.
func (h *hoister) isMovableCall(call *llvm.Value) bool {
	if !analysis.IsQuietCall(call) && !h.mayHangEarlier(call) || call.Type().Kind() == llvm.VoidKind {
		return false
	}
	dependsOnPlace := effects.IsConvergent(call) || call.Attrs()&(llvm.Convergent|llvm.StrictFP) != 0
	return !dependsOnPlace && !h.F.Attrs().Has(llvm.PresplitCoroutine)
}

// mayHangEarlier reports whether a call is quiet but for perhaps never returning, as
// a recursion may, and the loop does nothing before it that would then be missed.
func (h *hoister) mayHangEarlier(call *llvm.Value) bool {
	isPlain := !call.HasBundles() && call.Flags()&llvm.MustTail == 0 && call.Type().Kind() != llvm.TokenKind
	if !isPlain || analysis.MayWrite(call) || !call.Attrs().Has(llvm.NoUnwind) || call.Block().ID() != h.loop.Header() {
		return false
	}
	const maxSteps = 32
	steps := 0
	for v := call.Prev(); v != nil && v.Op() != llvm.Phi; v = v.Prev() {
		if !v.Op().IsDebug() {
			steps++
		}
		if steps > maxSteps || analysis.MayWrite(v) {
			return false
		}
	}
	return true
}

// readsUnchanged reports whether the loop writes nothing that a call may read.
func (h *hoister) readsUnchanged(call *llvm.Value) bool {
	for i := range call.NumArgs() {
		arg := call.Arg(i)
		switch t := arg.Type(); {
		case t.Scalar().Kind() != llvm.PointerKind, call.Attrs().Has(llvm.NoRead) && !call.HasArgAttr(i, "byval"):
		case t.Kind() != llvm.PointerKind || h.mayWrite(memory.At(h.F, arg, memory.UnknownSize)):
			return false
		}
	}
	return call.Attrs()&(llvm.NoRead|llvm.ArgMemOnly) != 0 || !h.anyDef(analysis.MayWrite)
}

func (h *hoister) mayWrite(l memory.Location) bool {
	return h.anyDef(func(v *llvm.Value) bool { return h.aliases.MayWrite(v, l) })
}

// anyDef reports whether some definition of memory in the loop may be accepted.
func (h *hoister) anyDef(accept func(*llvm.Value) bool) bool {
	if !h.hasDefs && !h.budget.IsSpent() {
		h.ssa, h.defs, h.hasDefs = memory.Of(h.F), h.defs[:0], true
		for _, id := range h.loop.Blocks() {
			h.defs = slices.AppendSeq(h.defs, h.ssa.Defs(h.F.Block(id)))
			h.budget.Spend(1)
		}
		h.budget.Spend(len(h.defs))
	}
	return h.budget.IsSpent() || slices.ContainsFunc(h.defs, func(v *llvm.Value) bool { return !h.budget.Afford(1) || accept(v) })
}

// isSimple reports whether the loop holds no other, and each of its instructions goes on to the next.
func (h *hoister) isSimple() bool {
	if h.simple == nil {
		h.simple = new(len(h.loop.Children()) == 0 && !slices.ContainsFunc(h.BlocksOf(h.loop.Blocks()), mayStop))
	}
	return *h.simple
}

func mayStop(b *llvm.Block) bool {
	for v := b.First(); v != nil; v = v.Next() {
		if analysis.MayNotContinue(v) {
			return true
		}
	}
	return false
}

// alwaysReaches reports whether control that enters the loop is sure to get to b.
func (h *hoister) alwaysReaches(b *llvm.Block) bool {
	if b.ID() == h.loop.Header() {
		return true
	}
	if !h.isSimple() {
		return false
	}
	// An iteration ends at a latch or an exit, so it passes what dominates them all.
	if h.lastSure == nil {
		ends := h.loop.Latches()
		for _, e := range h.loop.ExitEdges() {
			ends = append(ends, e.From)
		}
		// The first and the last in preorder have the same nearest common dominator as all.
		tree := h.F.Dom()
		h.lastSure = h.F.Block(tree.NCA(slices.MinFunc(ends, tree.Compare), slices.MaxFunc(ends, tree.Compare)))
	}
	return b.Dominates(h.lastSure)
}
