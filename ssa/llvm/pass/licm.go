package pass

import (
	"slices"

	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/ssa/llvm"
)

// licm moves what a natural loop computes the same way each time to its
// preheader. Inner loops go first, so code rises as far as it can.
func licm(c *context) {
	for _, l := range c.naturalLoops() {
		h := hoister{context: c, loop: l}
		h.run()
	}
}

type hoister struct {
	*context
	loop    *loop.Loop
	effects *loopEffects // found on first need
}

func (h *hoister) run() {
	var preheader *llvm.Block
	blocks := leftToDo(h.loop)
	slices.SortFunc(blocks, h.f.Dom().Compare)
	for _, b := range h.blocksOf(blocks) {
		stalled := false // by an instruction earlier in the block
		for v := range b.Instrs() {
			if !h.isInvariant(v) || !isSpeculatable(v) && !h.canHoistLoad(v, stalled) {
				stalled = stalled || mayStall(v)
				continue
			}
			if preheader == nil {
				if preheader = h.preheader(h.loop); preheader == nil {
					return
				}
			}
			v.MoveBefore(preheader.Terminator())
			v.KeepMetadata() // its promises, and its source line, may hold only where it was
			h.count(instrHoisted)
		}
	}
}

func (h *hoister) isInvariant(v *llvm.Value) bool {
	if !isPure(v) && v.Op() != llvm.Load {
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
	if v.Op() != llvm.Load || !isPlainAccess(v) || mayTrap(v.Operand(0)) {
		return false
	}
	if h.effects == nil {
		h.effects = effectsOf(h.blocksOf(h.loop.Blocks()))
	}
	return !h.effects.mayChange(v.Operand(0)) && (isAlwaysReadable(v) && !h.f.Attrs().Has(llvm.Sanitized) || !stalled && h.alwaysReaches(v.Block()))
}

// alwaysReaches reports whether control that enters the loop is sure to get to b.
func (h *hoister) alwaysReaches(b *llvm.Block) bool {
	if b.ID() == h.loop.Header() {
		return true
	}
	if h.effects.mayStall || len(h.loop.Children()) > 0 {
		return false
	}
	if h.effects.ends == nil {
		h.effects.ends = h.blocksOf(h.loop.Latches())
		for _, e := range h.loop.ExitEdges() {
			h.effects.ends = append(h.effects.ends, h.f.Block(e.From))
		}
	}
	return !slices.ContainsFunc(h.effects.ends, func(end *llvm.Block) bool { return !h.dominates(b, end) })
}

// isAlwaysReadable reports whether a load reads just the whole of a variable.
func isAlwaysReadable(load *llvm.Value) bool {
	address := load.Operand(0)
	return isVariable(address) && address.NumOperands() == 0 && address.Flags() == 0 &&
		address.ElemType() == load.Type() && load.Align() != 0 && load.Align() <= address.Align()
}

// isVariable reports whether v is the address of an object that no other such value overlaps.
func isVariable(v *llvm.Value) bool {
	return v.Op() == llvm.Alloca || v.Op() == llvm.Global && v.ElemType() != nil
}

// variableOf returns the variable that an address points into, or nil if that is not known.
func variableOf(address *llvm.Value) *llvm.Value {
	for address.Op() == llvm.GetElementPtr || address.Op() == llvm.BitCast {
		address = address.Operand(0)
	}
	if !isVariable(address) {
		return nil
	}
	return address
}

// loopEffects sums up what a loop may do.
type loopEffects struct {
	written  map[*llvm.Value]bool // variables, with nil for memory that is not known
	mayStall bool
	ends     []*llvm.Block // where an iteration can end; found on first need
}

func effectsOf(blocks []*llvm.Block) *loopEffects {
	e := &loopEffects{written: map[*llvm.Value]bool{}}
	for _, b := range blocks {
		for v := range b.Instrs() {
			e.mayStall = e.mayStall || mayStall(v)
			switch {
			case !mayWrite(v):
			case v.Op() == llvm.Store && isPlainAccess(v):
				e.written[variableOf(v.Operand(1))] = true
			case isLifetimeMarker(v):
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
