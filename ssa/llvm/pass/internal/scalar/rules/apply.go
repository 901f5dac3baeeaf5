package rules

import (
	"cmp"
	"math/bits"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/fold"
)

// MayApply rules out most instructions, for less than a call of Apply costs.
func MayApply(v *llvm.Value) bool {
	return llvm.Add <= v.Op() && v.Op() <= llvm.Select && v.Op() != llvm.FCmp && v.Type().Kind() == llvm.IntKind
}

// Apply returns a value that can stand for v by the first rule that fits, or nil.
// It inserts what that needs before v, and tells built of each new instruction.
func Apply(v *llvm.Value, built func(*llvm.Value)) *llvm.Value {
	if !MayApply(v) || v.Operand(0).Type().Kind() != llvm.IntKind || v.Flags()&llvm.UnknownFlag != 0 {
		return nil
	}
	s := shelves()[v.Op()][v.Predicate()]
	if s == nil {
		return nil
	}
	m := match{built: built}
	var present opSet
	for i := range v.NumOperands() {
		present.add(v.Operand(i).Op())
	}
	for _, r := range s.all() {
		if r.needs&^present != 0 { // which rules out most rules
			continue
		}
		if result := m.apply(r, v); result != nil {
			return result
		}
	}
	return nil
}

// A match is what the variables of a rule stand for.
type match struct {
	bound [len(variables)]*llvm.Value
	built func(*llvm.Value)
	dry   bool // nothing may be inserted, as in a condition
}

// maxWidth keeps the arithmetic of the conditions cheap.
const maxWidth = 128

func (m *match) apply(r *rule, v *llvm.Value) *llvm.Value {
	m.bound = [len(variables)]*llvm.Value{resultVariable: v, operandVariable: v.Operand(0)}
	if !m.fits(r.pattern, v) {
		return nil
	}
	m.dry = true
	for _, condition := range r.conditions {
		if !m.holds(condition) {
			return nil
		}
	}
	m.dry = false
	return m.build(r.result, v.Type())
}

func (m *match) fits(t *term, v *llvm.Value) bool {
	if v.Type().Kind() != llvm.IntKind || v.Type().Bits() > maxWidth {
		return false
	}
	switch t.kind {
	case literal:
		return v.IsInt(t.number) && (t.number != 1 || v.Type().Bits() > 1) // true is -1
	case variable:
		if m.bound[t.variable] == nil && (t.variable < firstConstant || v.Op() == llvm.ConstInt) && !v.CanTrap() {
			m.bound[t.variable] = v
		}
		return m.bound[t.variable] == v
	}
	if v.Op() != t.op || v.Predicate() != t.pred || v.Flags()&t.flags != t.flags || t.oneUse && !effects.HasOneUse(v) {
		return false
	}
	before := m.bound
	if m.argsFit(t, v, 0) {
		return true
	}
	m.bound = before
	return (fold.IsCommutative(t.op) || t.pred == llvm.EQ || t.pred == llvm.NE) && m.argsFit(t, v, 1)
}

// argsFit matches the operands of v, swapped if swap is 1.
func (m *match) argsFit(t *term, v *llvm.Value, swap int) bool {
	for i, arg := range t.args {
		if !m.fits(arg, v.Operand(i^swap)) {
			return false
		}
	}
	return true
}

func (m *match) holds(t *term) bool {
	arg := func(i int) *llvm.Value { return m.bound[t.args[i].variable] }
	switch t.name {
	case "zeros":
		mask, ok := m.build(t.args[1], arg(0).Type()).Uint64()
		return ok && mask&^analysis.KnownBits(arg(0)).Zeros == 0
	case "pow2":
		n, _ := arg(0).Uint64()
		return bits.OnesCount64(n) == 1
	case "whole":
		return arg(0).Type() == m.bound[resultVariable].Type()
	case "peers":
		return arg(0).Type() == arg(1).Type()
	case "bool":
		return arg(0).Type().Bits() == 1
	}
	return m.build(t, llvm.IntType(1)).IsInt(1)
}

// typeOf returns the type of a term, or nil if it takes the type that is needed.
func (m *match) typeOf(t *term) *llvm.Type {
	switch {
	case t.kind == variable:
		return m.bound[t.variable].Type()
	case t.name == "like":
		return m.typeOf(t.args[0])
	case t.op == llvm.ICmp:
		return llvm.IntType(1)
	case t.op.IsBinary(), t.op == llvm.Select:
		return m.typeOfPair(t)
	}
	return nil
}

// typeOfPair returns the type of the last two arguments of t, or nil.
func (m *match) typeOfPair(t *term) *llvm.Type {
	last := len(t.args) - 1
	return cmp.Or(m.typeOf(t.args[last-1]), m.typeOf(t.args[last]))
}

// build returns the value of a term. What cannot be folded in a dry run is poison, for which no condition holds.
func (m *match) build(t *term, want *llvm.Type) *llvm.Value {
	root := m.bound[resultVariable]
	f := root.Func()
	switch {
	case t.kind == variable:
		return m.bound[t.variable]
	case t.kind == literal:
		return t.constant(f, want)
	case t.name == "like":
		return m.build(t.args[1], m.typeOf(t.args[0]))
	case t.name == "log2":
		return f.Int(want, uint64(m.build(t.args[0], want).BigInt().BitLen()-1))
	case len(t.args) == 1:
		return m.cast(t, m.build(t.args[0], m.typeOf(t.args[0])), want)
	}
	operands := cmp.Or(m.typeOfPair(t), want)
	if t.op == llvm.ICmp && m.typeOfPair(t) == nil {
		operands = root.Type()
	}
	last := len(t.args) - 1
	x, y := m.build(t.args[last-1], operands), m.build(t.args[last], operands)
	var folded *llvm.Value
	var insert func(llvm.Builder) *llvm.Value
	switch t.op {
	case llvm.Select:
		cond := m.build(t.args[0], llvm.IntType(1))
		folded = fold.SimplifySelect(cond, x, y)
		insert = func(b llvm.Builder) *llvm.Value { return b.Select(cond, x, y) }
	case llvm.ICmp:
		folded, insert = fold.Compare(f, t.pred, x, y), func(b llvm.Builder) *llvm.Value { return b.ICmp(t.pred, x, y) }
	default:
		insert = func(b llvm.Builder) *llvm.Value { return b.Binary(t.op, x, y) }
		if x.Op() == llvm.ConstInt && y.Op() == llvm.ConstInt {
			folded = fold.Integers(f, t.op, x, y)
		}
	}
	return m.finish(t, want, folded, insert)
}

// An inserter makes the instruction for a term that does not fold.
type inserter func(llvm.Builder) *llvm.Value

func (m *match) finish(t *term, want *llvm.Type, folded *llvm.Value, insert inserter) *llvm.Value {
	root := m.bound[resultVariable]
	switch {
	case folded != nil:
		return folded
	case m.dry:
		return root.Func().Poison(want)
	}
	v := insert(llvm.Before(root)).AddFlags(t.flags)
	m.built(v)
	return v
}

func (m *match) cast(t *term, x *llvm.Value, to *llvm.Type) *llvm.Value {
	op := t.op
	switch {
	case x.Type() == to:
		return x
	case x.Type().Bits() > to.Bits():
		op = llvm.Trunc
	case t.name == "zcast":
		op = llvm.ZExt
	case t.name == "scast":
		op = llvm.SExt
	}
	insert := func(b llvm.Builder) *llvm.Value { return b.Cast(op, x, to) }
	return m.finish(t, to, fold.Cast(x.Func(), op, x, to), insert)
}

func (t *term) constant(f *llvm.Func, typ *llvm.Type) *llvm.Value {
	top := uint64(typ.Bits() - 1)
	switch t.name {
	case "top":
		return f.Int(typ, top)
	case "smin":
		return fold.Integers(f, llvm.Shl, f.Int(typ, 1), f.Int(typ, top))
	case "smax":
		return fold.Integers(f, llvm.Sub, (&term{name: "smin"}).constant(f, typ), f.Int(typ, 1))
	}
	if typ.Bits() > 64 {
		return f.Const(typ.Int(t.number))
	}
	return f.Int(typ, uint64(t.number))
}
