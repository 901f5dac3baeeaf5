package loops

import (
	"maps"
	"slices"

	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// LICM moves what a natural loop computes the same way each time to its
// preheader. Inner loops go first, so code rises as far as it can.
func LICM(c *work.Context) {
	loops := naturalLoops(c)
	if len(loops) == 0 {
		return
	}
	h := hoister{Context: c, done: map[*loop.Loop]*loopEffects{}, rises: make([]uint8, c.F.NumValues())}
	for _, l := range loops {
		h.run(l)
	}
}

// maxRises is the most loops that an instruction leaves in one run. Without a
// limit, each level of a deep nest would move all that the levels below had moved.
const maxRises = 16

type hoister struct {
	*work.Context
	done  map[*loop.Loop]*loopEffects // of the loops whose parents have yet to take them over
	rises []uint8                     // by value ID

	loop     *loop.Loop
	effects  *loopEffects
	lastSure *llvm.Block // see alwaysReaches; found on first need
}

func (h *hoister) run(l *loop.Loop) {
	ids, inner := leftToDo(l)
	slices.SortFunc(ids, h.F.Dom().Compare)
	blocks := h.BlocksOf(ids)
	h.loop, h.effects, h.lastSure = l, effectsOf(blocks), nil
	for _, child := range inner {
		h.effects.absorb(h.done[child])
		delete(h.done, child)
	}
	h.effects.hasInnerLoop = len(l.Children()) > 0
	h.done[l] = h.effects

	var preheader *llvm.Block
	for _, b := range blocks {
		stalled := false // by an instruction earlier in the block
		for v := range b.Instrs() {
			if !h.isInvariant(v) || h.rises[v.ID()] == maxRises || !effects.IsSpeculatable(v) && !h.canHoistLoad(v, stalled) {
				stalled = stalled || effects.MayStall(v)
				continue
			}
			if preheader == nil {
				preheader = preheaderOf(h.Context, l)
			}
			if preheader == nil {
				return
			}
			effects.Hoist(v, preheader.Terminator())
			h.rises[v.ID()]++
			h.Count(work.InstrHoisted)
		}
	}
}

func (h *hoister) isInvariant(v *llvm.Value) bool {
	if !effects.IsPure(v) && v.Op() != llvm.Load {
		return false
	}
	for _, operand := range v.Operands() {
		if operand.Op().IsInstr() && h.loop.Contains(operand.Block().ID()) {
			return false
		}
	}
	return true
}

// canHoistLoad reports whether v is a load that would read the same in the
// preheader, and could not fault there unless it would have in the loop.
func (h *hoister) canHoistLoad(v *llvm.Value, stalled bool) bool {
	if v.Op() != llvm.Load || !effects.IsPlainAccess(v) || v.Operand(0).CanTrap() {
		return false
	}
	return !h.effects.mayChange(v.Operand(0)) && (isAlwaysReadable(v) && !h.F.Attrs().Has(llvm.Sanitized) || !stalled && h.alwaysReaches(v.Block()))
}

// alwaysReaches reports whether control that enters the loop is sure to get to b.
func (h *hoister) alwaysReaches(b *llvm.Block) bool {
	if b.ID() == h.loop.Header() {
		return true
	}
	if h.effects.mayStall || h.effects.hasInnerLoop {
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

// isAlwaysReadable reports whether a load reads just the whole of a variable.
func isAlwaysReadable(load *llvm.Value) bool {
	address := load.Operand(0)
	return effects.IsVariable(address) && address.NumOperands() == 0 && address.Flags() == 0 &&
		address.ElemType() == load.Type() && load.Align() != 0 && load.Align() <= address.Align()
}

// variableOf returns the variable that an address points into, or nil if that is not known.
func variableOf(address *llvm.Value) *llvm.Value {
	address = effects.Origin(address)
	if !effects.IsVariable(address) || address.Func() == nil { // a global in a constant expression is no value of the function
		return nil
	}
	return address
}

// loopEffects sums up what a loop may do.
type loopEffects struct {
	written      map[*llvm.Value]bool // variables, with nil for memory that is not known
	mayStall     bool
	hasInnerLoop bool
}

// absorb adds the effects of an inner loop, and may reuse their memory. The
// smaller set goes into the larger, so a nest costs little more than its size.
func (e *loopEffects) absorb(inner *loopEffects) {
	if len(inner.written) > len(e.written) {
		e.written, inner.written = inner.written, e.written
	}
	maps.Copy(e.written, inner.written)
	e.mayStall = e.mayStall || inner.mayStall
}

func effectsOf(blocks []*llvm.Block) *loopEffects {
	e := &loopEffects{written: map[*llvm.Value]bool{}}
	for _, b := range blocks {
		for v := range b.Instrs() {
			e.mayStall = e.mayStall || effects.MayStall(v)
			switch {
			case !effects.MayWrite(v):
			case v.Op() == llvm.Store && effects.IsPlainAccess(v):
				e.written[variableOf(v.Operand(1))] = true
			case effects.IsLifetimeMarker(v):
				e.written[variableOf(v.Arg(v.NumArgs()-1))] = true
			default:
				e.written[nil] = true
			}
		}
	}
	return e
}

func (e *loopEffects) mayChange(address *llvm.Value) bool {
	if variable := variableOf(address); variable != nil {
		return e.written[variable] || e.written[nil]
	}
	return len(e.written) > 0
}
