package loops

import (
	"slices"

	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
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
	h := hoister{Context: c, aliases: memory.NewAliases(c.F), done: map[*loop.Loop]*loopEffects{}}
	for _, l := range loops {
		h.run(l)
	}
	c.FoldPhis(c.F.Promote(nil, h.registers...), nil)
}

// maxRises is the most loops that an instruction leaves in one run. Without a
// limit, each level of a deep nest would move all that the levels below had moved.
const maxRises = 16

type hoister struct {
	*work.Context
	aliases   *memory.Aliases
	done      map[*loop.Loop]*loopEffects // of the loops whose parents have yet to take them over
	rises     []uint8                     // by value ID
	registers []*llvm.Value               // allocas that stand for promoted locations

	loop     *loop.Loop
	effects  *loopEffects
	lastSure *llvm.Block // see alwaysReaches; found on first need
}

func (h *hoister) run(l *loop.Loop) {
	ids, inner := leftToDo(l)
	slices.SortFunc(ids, h.F.Dom().Compare)
	blocks := h.BlocksOf(ids)
	h.loop, h.lastSure = l, nil
	h.effects = effectsOf(blocks)
	for _, child := range inner {
		h.effects.absorb(h.done[child])
		delete(h.done, child)
	}
	h.effects.hasInnerLoop = len(l.Children()) > 0
	h.done[l], h.rises = h.effects, slice.Extend(h.rises, h.F.NumValues())
	if !hintSays(h.Context, l, "llvm.licm.disable") && h.hoist(blocks) {
		h.promote()
	}
}

// hoist reports false if it finds that the loop can have no preheader.
func (h *hoister) hoist(blocks []*llvm.Block) bool {
	var preheader *llvm.Block
	for _, b := range blocks {
		mayHaveLeft := false // by an instruction earlier in the block
		for v := range b.Instrs() {
			if !h.hasInvariantOperands(v) || h.rises[v.ID()] == maxRises || !h.canHoist(v, mayHaveLeft) {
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

func (h *hoister) hasInvariantOperands(v *llvm.Value) bool {
	if !analysis.IsPure(v) && v.Op() != llvm.Load && v.Op() != llvm.Call {
		return false
	}
	for _, operand := range v.Operands() {
		if !isInvariant(h.loop, operand) || operand.CanTrap() {
			return false
		}
	}
	return true
}

func isInvariant(l *loop.Loop, v *llvm.Value) bool {
	return !v.Op().IsInstr() || !l.Contains(v.Block().ID())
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
	return call.Attrs()&(llvm.NoRead|llvm.ArgMemOnly) != 0 || !h.effects.tooManyWriters && len(h.effects.writers) == 0
}

func (h *hoister) mayWrite(l memory.Location) bool {
	writes := func(v *llvm.Value) bool { return h.aliases.MayWrite(v, l) }
	return h.effects.tooManyWriters || slices.ContainsFunc(h.effects.writers, writes)
}

// alwaysReaches reports whether control that enters the loop is sure to get to b.
func (h *hoister) alwaysReaches(b *llvm.Block) bool {
	if b.ID() == h.loop.Header() {
		return true
	}
	if h.effects.mayNotContinue || h.effects.hasInnerLoop {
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

// maxAccesses is the most readers, and the most writers, that a loop's effects list. Each is asked about each load.
const maxAccesses = 128

// loopEffects sums up what a loop may do.
type loopEffects struct {
	writers, loads               []*llvm.Value // calls that only read are among the loads
	tooManyWriters, tooManyLoads bool
	mayNotContinue, hasInnerLoop bool
}

func effectsOf(blocks []*llvm.Block) *loopEffects {
	e := new(loopEffects)
	for _, b := range blocks {
		for v := b.First(); v != nil; v = v.Next() {
			e.mayNotContinue = e.mayNotContinue || analysis.MayNotContinue(v)
			switch {
			case analysis.MayWrite(v) || v.Op() == llvm.Call && v.Intrinsic() == intrinsic.ScopeDecl:
				e.writers = append(e.writers, v)
			case v.Op() == llvm.Load || v.Op().IsCall():
				e.loads = append(e.loads, v)
			}
		}
	}
	e.absorb(new(loopEffects))
	return e
}

// absorb adds the effects of an inner loop.
func (e *loopEffects) absorb(inner *loopEffects) {
	e.writers, e.loads = append(e.writers, inner.writers...), append(e.loads, inner.loads...)
	e.mayNotContinue = e.mayNotContinue || inner.mayNotContinue
	if e.tooManyWriters || inner.tooManyWriters || len(e.writers) > maxAccesses {
		e.writers, e.tooManyWriters = nil, true
	}
	if e.tooManyLoads || inner.tooManyLoads || len(e.loads) > maxAccesses {
		e.loads, e.tooManyLoads = nil, true
	}
}
