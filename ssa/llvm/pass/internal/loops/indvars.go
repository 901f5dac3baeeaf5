package loops

import (
	"slices"

	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/internal/order"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// IndVars makes a counter as wide as the indices that it is extended to, and tests it for equality where that
// is the same. It also does the work of [Delete], which computes the values after a loop in closed form.
//
//	for (int i = 0; i < n; i++)   ⇒   for (long i = 0; i != (long)n; i++)
//	  a[(long)(i + 1)] = 0;             a[i + 1] = 0;
//
// An extension goes through a sum only if a flag or the ranges rule out wrapping. Where the narrow sum would
// be poison, the wide one is some number, which is allowed.
func IndVars(c *work.Context) {
	for _, l := range naturalLoops(c) {
		if !l.Exists() || deleteIfIdle(c, l) || l.Depth() > maxNesting {
			continue
		}
		values := analysis.Of(c.F)
		phis := slices.Collect(c.F.Block(l.Header()).Phis())
		for _, phi := range phis[:min(len(phis), maxCounters)] {
			if phi.Block() != nil && analysis.HasRange(phi) {
				w := widener{Context: c, Values: values, loop: l, phi: phi}
				w.run()
			}
		}
		testForEquality(c, values, l)
	}
}

// maxCounters is the most phis of a header that are tried. Each that is widened costs a walk past them all.
const maxCounters = 256

func testForEquality(c *work.Context, values *analysis.Values, l *loop.Loop) {
	count, ok := values.TripCount(l)
	if !ok || !count.MeetsBound {
		return
	}
	branch := count.Exiting.Terminator()
	test, pred := branch.Operand(0), llvm.EQ
	if test.Predicate() == llvm.EQ || test.Predicate() == llvm.NE {
		return
	}
	if l.Contains(count.Exiting.Succ(0).ID()) {
		pred = llvm.NE
	}
	branch.SetOperand(0, llvm.Before(branch).ICmp(pred, test.Operand(0), test.Operand(1)))
	c.EraseIfDead(test)
	c.Count(work.ValueFolded)
}

// A widener works on one counter.
type widener struct {
	*work.Context
	*analysis.Values
	loop *loop.Loop
	phi  *llvm.Value

	extension llvm.Op
	typ       *llvm.Type
	wide      map[*llvm.Value]*llvm.Value
}

// maxDerived is the most values that are followed from one counter.
const maxDerived = 256

func (w *widener) run() {
	entering, next := analysis.Inputs(w.loop, w.phi)
	if next == nil || next.Op() != llvm.Add || next.Operand(0) != w.phi || !w.isFixed(next.Operand(1)) {
		return
	}
	if next.Flags()&(llvm.NUW|llvm.NSW) == 0 {
		w.addSureFlags(next)
	}
	if !w.chooseExtension(next) || preheaderOf(w.Context, w.loop) == nil {
		return
	}
	preheader := preheaderOf(w.Context, w.loop)
	counter := w.phi.Block().NewPhi(w.typ)
	w.wide = map[*llvm.Value]*llvm.Value{w.phi: counter}
	derived := w.derived(w.keepsOrder)
	for _, v := range derived[1:] {
		b := llvm.Before(v)
		w.wide[v] = b.Binary(v.Op(), w.widened(v.Operand(0)), w.widened(v.Operand(1))).AddFlags(w.wideFlags())
	}
	for pred := range w.phi.Block().Preds() {
		if pred == preheader {
			counter.AddIncoming(w.widened(entering), pred)
		} else {
			counter.AddIncoming(w.wide[next], pred)
		}
	}
	for _, v := range derived {
		w.widenUsers(v)
	}
	w.replaceNarrow(derived, next)
	w.Count(work.CounterWidened)
}

func (w *widener) isFixed(v *llvm.Value) bool {
	return analysis.IsInvariant(w.loop, v) && v.Op() != llvm.Undef && !v.CanTrap()
}

func (w *widener) addSureFlags(v *llvm.Value) {
	if v.Op() != llvm.Shl {
		if sure := w.SureFlags(v.Op(), v.Operand(0), v.Operand(1), v.Block()) &^ v.Flags(); sure != 0 {
			v.AddFlags(sure)
		}
	}
}

// derived returns the counter, and the arithmetic in the loop on it and on invariants, each after its operands.
func (w *widener) derived(accept func(*llvm.Value) bool) []*llvm.Value {
	found := []*llvm.Value{w.phi}
	isKnown := func(v *llvm.Value) bool { return w.isFixed(v) || slices.Contains(found, v) }
	for i := 0; i < len(found); i++ {
		for user := range found[i].Uses() {
			op := user.Op()
			isLinear := op == llvm.Add || op == llvm.Sub || op == llvm.Mul || op == llvm.Shl && user.Operand(1).Op() == llvm.ConstInt
			if !isLinear || analysis.IsInvariant(w.loop, user) || slices.Contains(found, user) {
				continue
			}
			isStep := i == 0 && w.phi.IncomingFor(w.latch()) == user
			if (len(found) < maxDerived || isStep) && isKnown(user.Operand(0)) && isKnown(user.Operand(1)) && accept(user) {
				found = append(found, user)
			}
		}
	}
	return found
}

func (w *widener) latch() *llvm.Block {
	if _, from := w.phi.Incoming(0); w.loop.Contains(from.ID()) {
		return from
	}
	_, from := w.phi.Incoming(1)
	return from
}

// chooseExtension takes the first extension to the width of an index that the counter's step allows.
func (w *widener) chooseExtension(next *llvm.Value) bool {
	w.typ = llvm.IntType(w.Module.Layout().IndexBits(w.Module.PtrType()))
	if w.phi.Type().Bits() >= w.typ.Bits() || w.typ.Bits() > 64 || w.MustKeepJoins() { // a GPU's wide sums cost two
		return false
	}
	for _, v := range w.derived(func(*llvm.Value) bool { return true }) {
		for user := range v.Uses() {
			if user.Op() != llvm.SExt && user.Op() != llvm.ZExt || user.Type() != w.typ || analysis.IsInvariant(w.loop, user) {
				continue
			}
			if w.extension = user.Op(); next.Flags()&llvm.NSW != 0 && w.isNatural(v, user) {
				w.extension = llvm.SExt
			}
			if w.keepsOrder(next) {
				return true
			}
		}
	}
	return false
}

func (w *widener) isNatural(v, user *llvm.Value) bool {
	return user.Flags()&llvm.NNeg != 0 || w.RangeAt(v, user.Block()).Least >= 0
}

func (w *widener) flag() llvm.Flags {
	if w.extension == llvm.SExt {
		return llvm.NSW
	}
	return llvm.NUW
}

func (w *widener) keepsOrder(v *llvm.Value) bool {
	if v.Flags()&w.flag() == 0 {
		w.addSureFlags(v)
	}
	return v.Flags()&w.flag() != 0
}

// wideFlags knows that a result which fits the narrow type as an unsigned number fits the wide one either way.
func (w *widener) wideFlags() llvm.Flags {
	if w.extension == llvm.ZExt {
		return llvm.NUW | llvm.NSW
	}
	return llvm.NSW
}

// widened returns a derived value or an invariant at the wide type.
func (w *widener) widened(v *llvm.Value) *llvm.Value {
	if w.wide[v] != nil {
		return w.wide[v]
	}
	if v.Op() == llvm.ConstInt {
		return fold.Cast(w.F, w.extension, v, w.typ)
	}
	w.wide[v] = llvm.AtEnd(preheaderOf(w.Context, w.loop)).Cast(w.extension, v, w.typ)
	return w.wide[v]
}

func (w *widener) widenUsers(v *llvm.Value) {
	for _, o := range work.AppendUsesOutside(nil, v, func(*llvm.Block) bool { return false }) {
		user := o.User
		var by *llvm.Value
		switch op := user.Op(); {
		case user.Block() == nil:
		case (op == llvm.SExt || op == llvm.ZExt) && user.Type() == w.typ:
			if op == w.extension || w.isNatural(v, user) {
				by = w.wide[v]
			}
		case op == llvm.ICmp && !analysis.IsInvariant(w.loop, user) && w.canCompareWide(user, user.Operand(1-o.Index)):
			b := llvm.Before(user)
			by = b.ICmp(user.Predicate(), w.widened(user.Operand(0)), w.widened(user.Operand(1)))
		}
		if by != nil {
			user.ReplaceAllUses(by)
			user.Erase()
		}
	}
}

// canCompareWide knows that to extend the sign keeps both orders, and to add zeros only the unsigned one.
func (w *widener) canCompareWide(compare, other *llvm.Value) bool {
	return (w.isFixed(other) || w.wide[other] != nil) && (w.extension == llvm.SExt || !order.IsSigned(compare.Predicate()))
}

// replaceNarrow lets the narrow counter go, by cutting the wide one wherever that is still needed.
func (w *widener) replaceNarrow(derived []*llvm.Value, next *llvm.Value) {
	for _, v := range slices.Backward(derived[1:]) {
		if v != next && !v.IsUsed() {
			v.Erase()
		}
	}
	for _, v := range []*llvm.Value{next, w.phi} {
		at := v
		if v == w.phi {
			at = v.Block().InsertionPoint()
		}
		cut := llvm.Before(at).Cast(llvm.Trunc, w.wide[v], v.Type())
		v.ReplaceAllUses(cut)
		v.Erase()
		defer w.EraseIfDead(cut)
	}
	for _, v := range slices.Backward(derived) {
		w.EraseIfDead(w.wide[v])
	}
}
