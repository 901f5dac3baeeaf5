package scalar

import (
	"math/bits"

	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
	"github.com/idom-go/idom/ssa/llvm/internal/libc"
	"github.com/idom-go/idom/ssa/llvm/internal/order"
	"github.com/idom-go/idom/ssa/llvm/memory"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/scalar/rules"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// InstCombine replaces instructions by simpler ones, and then looks again at
// whatever that touched, until nothing changes.
//
//	%a = add i32 %x, 1   ⇒   %b = add i32 %x, 3
//	%b = add i32 %a, 2
//
// A result may be more defined than what it replaces, and never less. The tests of package rules
// try each rule of the table for that.
func InstCombine(c *work.Context) {
	c.RemoveUnreachable()
	k := work.Scratch[combiner](c)
	k.Context, k.layout = c, c.Module.Layout()
	k.queue, k.queued = k.queue[:0], slice.Zeroed(k.queued, c.F.NumValues())
	for b := range c.F.Blocks() {
		for v := b.First(); v != nil; v = v.Next() {
			if !v.Op().IsDebug() {
				k.queued[v.ID()] = true
				k.queue = append(k.queue, v)
			}
		}
	}
	k.budget = c.NewBudget(baseSteps, stepsPerInstr)
	add := k.add
	for i := 0; i < len(k.queue) && !k.budget.IsSpent(); i++ {
		v := k.queue[i]
		k.queued[v.ID()] = false
		if v.Block() != nil {
			k.visit(v, add)
		}
	}
}

// The budget is in operands and users looked at. Ordinary code
// needs a fraction of it; a huge phi whose operands change one by one needs no end of it.
const baseSteps, stepsPerInstr = 1 << 16, 64

type combiner struct {
	*work.Context
	layout *llvm.DataLayout
	queue  []*llvm.Value
	queued []bool // by ID
	budget work.Budget
}

func (k *combiner) add(v *llvm.Value) {
	if !v.Op().IsInstr() || v.Op().IsDebug() {
		return
	}
	k.budget.Spend(1)
	if v.ID() >= len(k.queued) {
		k.queued = slice.Extend(k.queued, k.F.NumValues())
	}
	if !k.queued[v.ID()] {
		k.queued[v.ID()] = true
		k.queue = append(k.queue, v)
	}
}

// made queues a new instruction and returns it.
func (k *combiner) made(v *llvm.Value) *llvm.Value {
	k.add(v)
	return v
}

func (k *combiner) visit(v *llvm.Value, built func(*llvm.Value)) {
	k.budget.Spend(v.NumOperands())
	if !v.IsUsed() && analysis.IsRemovable(v) || isIdle(v) {
		k.erase(v)
		k.Count(work.InstrRemoved)
		return
	}
	if fold.IsCommutative(v.Op()) && v.Operand(0).Op().IsConst() && !v.Operand(1).Op().IsConst() {
		x, y := v.Operand(0), v.Operand(1)
		v.SetOperand(0, y)
		v.SetOperand(1, x)
	}
	simpler := fold.Simplify(v)
	if simpler == nil {
		simpler = k.combine(v)
	}
	if simpler == nil && rules.MayApply(v) {
		simpler = rules.Apply(v, built)
	}
	if simpler == nil || simpler == v {
		return
	}
	k.replace(v, simpler)
}

func (k *combiner) replace(v, simpler *llvm.Value) {
	for user := range v.Uses() {
		k.add(user)
	}
	v.ReplaceAllUses(simpler)
	k.erase(v)
	k.Count(work.ValueFolded)
}

// erase looks again at the operands, which may be dead now.
func (k *combiner) erase(v *llvm.Value) {
	for _, operand := range v.Operands() {
		k.add(operand)
	}
	v.Erase()
}

// isIdle reports whether v is a store or a call that is sure to do nothing.
func isIdle(v *llvm.Value) bool {
	switch v.Op() {
	case llvm.Store:
		return v.Operand(0).Op() == llvm.Poison && memory.IsPlainAccess(v)
	case llvm.Call:
		switch name := v.Intrinsic(); {
		case name == intrinsic.Assume:
			return v.NumArgs() == 1 && v.Arg(0).IsInt(1) && !v.HasBundles()
		case intrinsic.IsTransfer(name):
			return v.NumArgs() == 4 && v.Arg(3).IsInt(0) && (v.Arg(2).IsInt(0) || v.Arg(0) == v.Arg(1))
		case name == "":
			return v.NumArgs() == 1 && v.Arg(0).Op() == llvm.Null && libc.EffectOf(v) == libc.Frees
		}
	}
	return false
}

// combine has the folds that the table of rules cannot express.
func (k *combiner) combine(v *llvm.Value) *llvm.Value {
	switch v.Op() {
	case llvm.ICmp:
		return k.compare(v)
	case llvm.And, llvm.LShr, llvm.Trunc:
		known := analysis.KnownBits(v)
		allKnown := bits.OnesCount64(known.Zeros|known.Ones) == v.Type().Bits()
		if allKnown && v.Type().Kind() == llvm.IntKind {
			return k.F.Int(v.Type(), known.Ones)
		}
	case llvm.Or:
		return k.rejoin(v)
	case llvm.Select:
		return k.choice(v)
	case llvm.Sub:
		return k.distance(v)
	case llvm.GetElementPtr:
		return k.address(v)
	case llvm.PtrToInt:
		x := v.Operand(0)
		if x.Op() == llvm.IntToPtr && x.Operand(0).Type() == v.Type() && k.holdsAddress(v.Type(), x.Type()) {
			return x.Operand(0)
		}
	case llvm.ExtractValue:
		return k.extract(v)
	case llvm.InsertValue:
		return rebuilt(v)
	case llvm.ExtractElement:
		return element(v)
	case llvm.Br:
		k.branch(v)
	case llvm.Call:
		return k.call(v)
	}
	return nil
}

func (k *combiner) compare(v *llvm.Value) *llvm.Value {
	x, y := v.Operand(0), v.Operand(1)
	switch {
	case x.Op().IsConst() && !y.Op().IsConst():
		return k.made(llvm.Before(v).ICmp(order.Swapped(v.Predicate()), y, x))
	case y.Op() == llvm.ConstInt:
		if decided := analysis.CompareByBits(v.Predicate(), x, y); decided != nil {
			return decided
		}
		var direct *llvm.Value
		switch x.Op() {
		case llvm.Call:
			direct = k.threeWay(v, x, y)
		case llvm.Select:
			direct = k.compareArms(v, x, y)
		}
		if direct != nil {
			return direct
		}
	case y.Op() == llvm.Null && x.Op() == llvm.Select:
		return k.compareArmsWithNull(v, x, y)
	}
	if v.Predicate() == llvm.EQ || v.Predicate() == llvm.NE {
		return k.equalAddresses(v, x, y)
	}
	return nil
}

// branch swaps the targets of a branch on a negation.
func (k *combiner) branch(v *llvm.Value) {
	if v.NumOperands() == 0 {
		return
	}
	cond, b := v.Operand(0), v.Block()
	if cond.Op() != llvm.Xor || !cond.Operand(1).IsInt(1) || work.HasHint(b) {
		return
	}
	weights := v.Metadata("prof").Fields()
	swapped := k.made(b.SetCondBr(cond.Operand(0), b.Succ(1), b.Succ(0)))
	if last := len(weights) - 1; last >= 2 {
		weights[last], weights[last-1] = weights[last-1], weights[last]
		swapped.SetMetadata("prof", k.Module.Node("", weights...))
	}
	k.add(cond)
	k.Count(work.ValueFolded)
}
