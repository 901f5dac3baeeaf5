package loops

import (
	"slices"

	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/memory"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// maxPromotionExits bounds the stores that one promotion adds.
const maxPromotionExits = 8

// promote keeps in a register each location at an invariant address that the loop
// stores to and touches only with loads and stores of one type.
//
//	loop:  *p += x      ⇒      r = *p;  loop: r += x;  *p = r
//
// A store must not appear on a path that had none, as another thread might see it.
// So some store must be sure to run, and no exception may leave with the value unsaved.
func (h *hoister) promote(blocks []*llvm.Block) {
	if len(h.loop.Children()) > 0 {
		return
	}
	var all []*llvm.Value
	for _, b := range blocks {
		for v := b.First(); v != nil; v = v.Next() {
			if v.Op() == llvm.Load || memory.IsDef(v) {
				all = append(all, v)
			}
		}
	}
	first := len(h.registers) // only these allocas can be in the loop, since it has no other inside
	// Each store goes to the top of its exit, so taking them backwards keeps their order. Stores of
	// two types may hit one place in allocated memory, though their tags keep the loads apart.
	for _, store := range slices.Backward(all) {
		if store.Op() != llvm.Store || !memory.IsPlainAccess(store) {
			continue
		}
		isPromoted := slices.Contains(h.registers[first:], store.Operand(1))
		if isPromoted || !analysis.IsInvariant(h.loop, store.Operand(1)) {
			continue
		}
		t := store.Operand(0).Type()
		if !t.Sized() || effects.IsAggregate(t) || store.Operand(1).CanTrap() {
			continue
		}
		if !h.isSimple() || !h.alwaysReaches(store.Block()) || !h.budget.Afford(len(all)) {
			continue
		}
		if accesses := h.soleAccesses(store, all); accesses != nil && !h.keepInRegister(store, accesses) {
			return
		}
	}
}

// soleAccesses returns the loop's accesses to the location of store, or nil if something else may touch it.
func (h *hoister) soleAccesses(store *llvm.Value, all []*llvm.Value) (accesses []*llvm.Value) {
	l, t := memory.Accessed(store), store.Operand(0).Type()
	var others []*llvm.Value
	for _, v := range all {
		loadsType := v.Op() == llvm.Load && v.Type() == t
		storesType := v.Op() == llvm.Store && v.Operand(0).Type() == t
		isAccess := (loadsType || storesType) && memory.IsPlainAccess(v)
		switch {
		case isAccess && memory.Accessed(v).Covers(l):
			accesses = append(accesses, v)
		default:
			others = append(others, v)
		}
	}
	// Each access has its own metadata, and may be reordered only as that allows.
	for i, access := range accesses {
		if i > 0 && effects.SameAliasing(access, accesses[i-1]) {
			continue
		}
		own := memory.Accessed(access)
		mayTouch := func(v *llvm.Value) bool { return h.aliases.MayWrite(v, own) || h.aliases.MayRead(v, own) }
		if !h.budget.Afford(len(others)) || slices.ContainsFunc(others, mayTouch) {
			return nil
		}
	}
	return accesses
}

// keepInRegister gives the accesses an alloca of their own, which is promoted at the
// end. It reports false if the loop's edges do not allow that.
func (h *hoister) keepInRegister(store *llvm.Value, accesses []*llvm.Value) bool {
	preheader := preheaderOf(h.Context, h.loop)
	if preheader == nil || len(h.loop.ExitEdges()) > maxPromotionExits {
		return false
	}
	dedicateExits(h.Context, h.loop)
	exits := h.BlocksOf(h.loop.Exits())
	cannotTakeStore := func(b *llvm.Block) bool { return b.IsPad() || !isDedicated(h.loop, b) }
	if len(exits) == 0 || slices.ContainsFunc(exits, cannotTakeStore) {
		return false
	}
	t, address := store.Operand(0).Type(), store.Operand(1)
	align := effects.AlignOf(store)
	register := llvm.Before(h.F.Entry().First()).Alloca(t)
	if register.Type() != address.Type() {
		register.Erase()
		return true
	}
	outside := func(v *llvm.Value) *llvm.Value {
		v.SetAlign(align)
		if !slices.ContainsFunc(accesses, func(other *llvm.Value) bool { return !other.SameMetadata("tbaa", store) }) {
			v.CopyMetadata("tbaa", store)
		}
		return v
	}
	before := llvm.AtEnd(preheader)
	before.Store(outside(before.Load(t, address)), register)
	for _, exit := range exits {
		after := llvm.Before(exit.InsertionPoint())
		outside(after.Store(after.Load(t, register), address))
	}
	for _, v := range accesses {
		v.SetOperand(v.NumOperands()-1, register)
	}
	h.registers = append(h.registers, register)
	h.Count(work.LocationPromoted)
	return true
}

func isDedicated(l *loop.Loop, exit *llvm.Block) bool {
	for pred := range exit.Preds() {
		if !l.Contains(pred.ID()) {
			return false
		}
	}
	return true
}
