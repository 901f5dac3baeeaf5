package vector

import (
	"math"
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
)

// A reduction is a phi that gathers values by one associative and commutative operation, and that nothing
// else in the loop looks at. So each lane can gather its own, and the lanes are combined after the loop.
type reduction struct {
	phi, next *llvm.Value
	members   []*llvm.Value // all that is computed from the phi
	operation
}

// An operation is a binary opcode, or else a minimum or maximum, which prefers x to y if "x prefers y" holds.
type operation struct {
	op      llvm.Op
	prefers llvm.Predicate
}

// reductionOf returns nil for a phi that is none, and then says why if that alone rules the loop out.
func (p *plan) reductionOf(phi *llvm.Value) (r *reduction, why string) {
	_, next := analysis.Inputs(p.Loop, phi)
	r = &reduction{phi: phi, next: next, members: []*llvm.Value{phi}}
	for i := 0; i < len(r.members); i++ {
		for user := range r.members[i].Uses() {
			if user.Op().IsDebug() || analysis.IsInvariant(p.Loop, user) || r.has(user) {
				continue
			}
			const maxMembers = 64
			if user.Op() == llvm.Phi && user.Block() == phi.Block() || len(r.members) == maxMembers {
				return nil, ""
			}
			r.members = append(r.members, user)
		}
	}
	isFound := false
	for _, v := range r.members[1:] {
		if r.onlyChooses(v) {
			continue
		}
		o, ok := r.operationOf(v)
		if !ok || isFound && o != r.operation {
			return nil, ""
		}
		r.operation, isFound = o, true
	}
	if !isFound || !r.has(next) || next.Type() != phi.Type() || phi.Type().Kind() == llvm.PointerKind {
		return nil, ""
	}
	if slices.ContainsFunc(r.members[1:], func(v *llvm.Value) bool { return !r.onlyChooses(v) && !r.mayReorder(v) }) {
		return nil, "its flags do not allow floats to be combined in another order"
	}
	return r, ""
}

func (r *reduction) has(v *llvm.Value) bool { return slices.Contains(r.members, v) }

// onlyChooses reports whether v takes one of several members on some other ground, or is the test of a minimum or maximum.
func (r *reduction) onlyChooses(v *llvm.Value) bool {
	switch v.Op() {
	case llvm.Phi:
		for _, x := range v.Operands() {
			if !r.has(x) {
				return false
			}
		}
		return true
	case llvm.Select:
		return !r.has(v.Operand(0)) && r.has(v.Operand(1)) && r.has(v.Operand(2))
	case llvm.ICmp, llvm.FCmp:
		for user, index := range v.Uses() {
			if !user.Op().IsDebug() && (user.Op() != llvm.Select || index != 0) {
				return false
			}
		}
		return effects.HasOneUse(v) && v != r.next
	}
	return false
}

var extremes = map[string]llvm.Predicate{
	"smin": llvm.SLT, "smax": llvm.SGT, "umin": llvm.ULT, "umax": llvm.UGT, "minnum": llvm.FloatOLT, "maxnum": llvm.FloatOGT,
}

// operationOf returns how v joins one new value to one member.
func (r *reduction) operationOf(v *llvm.Value) (o operation, ok bool) {
	hasOne := func(x, y *llvm.Value) bool { return r.has(x) != r.has(y) }
	switch op := v.Op(); op {
	case llvm.Add, llvm.Mul, llvm.And, llvm.Or, llvm.Xor, llvm.FAdd, llvm.FMul:
		return operation{op: op}, hasOne(v.Operand(0), v.Operand(1))
	case llvm.Sub:
		return operation{op: llvm.Add}, !r.has(v.Operand(1))
	case llvm.FSub:
		return operation{op: llvm.FAdd}, !r.has(v.Operand(1))
	case llvm.Select:
		o.prefers, ok = preferenceOf(v)
		return o, ok && hasOne(v.Operand(1), v.Operand(2))
	case llvm.Call:
		if v.Intrinsic() == "fmuladd" {
			return operation{op: llvm.FAdd}, !r.has(v.Arg(0)) && !r.has(v.Arg(1))
		}
		o.prefers, ok = extremes[v.Intrinsic()]
		return o, ok && hasOne(v.Arg(0), v.Arg(1))
	}
	return o, false
}

// strictOrders ignores what happens for equal values and NaNs.
var strictOrders = map[llvm.Predicate]llvm.Predicate{
	llvm.SLT: llvm.SLT, llvm.SLE: llvm.SLT, llvm.SGT: llvm.SGT, llvm.SGE: llvm.SGT,
	llvm.ULT: llvm.ULT, llvm.ULE: llvm.ULT, llvm.UGT: llvm.UGT, llvm.UGE: llvm.UGT,
	llvm.FloatOLT: llvm.FloatOLT, llvm.FloatOLE: llvm.FloatOLT, llvm.FloatULT: llvm.FloatOLT, llvm.FloatULE: llvm.FloatOLT,
	llvm.FloatOGT: llvm.FloatOGT, llvm.FloatOGE: llvm.FloatOGT, llvm.FloatUGT: llvm.FloatOGT, llvm.FloatUGE: llvm.FloatOGT,
}

var opposites = map[llvm.Predicate]llvm.Predicate{
	llvm.SLT: llvm.SGT, llvm.SGT: llvm.SLT, llvm.ULT: llvm.UGT, llvm.UGT: llvm.ULT, llvm.FloatOLT: llvm.FloatOGT, llvm.FloatOGT: llvm.FloatOLT,
}

// preferenceOf returns the order by which a select takes one of the two values that its condition compares.
func preferenceOf(choice *llvm.Value) (prefers llvm.Predicate, ok bool) {
	test, x, y := choice.Operand(0), choice.Operand(1), choice.Operand(2)
	if test.Op() != llvm.ICmp && test.Op() != llvm.FCmp {
		return prefers, false
	}
	prefers, ok = strictOrders[test.Predicate()]
	if test.Operand(0) == y && test.Operand(1) == x {
		return opposites[prefers], ok
	}
	return prefers, ok && test.Operand(0) == x && test.Operand(1) == y
}

func (r *reduction) mayReorder(v *llvm.Value) bool {
	flags := v.Flags()
	switch {
	case r.phi.Type().Kind() == llvm.IntKind:
		return true
	case r.op.IsBinary():
		return flags&llvm.Reassoc != 0
	case v.Op() == llvm.Select:
		flags = flags&llvm.NSZ | v.Operand(0).Flags()&llvm.NNaN
	}
	return flags&llvm.NNaN != 0 && (flags&llvm.NSZ != 0 || attribute(v.Func(), "no-signed-zeros-fp-math") == "true")
}

// lostFlags returns those that may not hold of the partial results.
func (r *reduction) lostFlags() llvm.Flags {
	if r.op.IsBinary() {
		return llvm.NUW | llvm.NSW | llvm.Disjoint | llvm.NNaN | llvm.NInf
	}
	return llvm.NInf // every lane meets the start, which is often infinite
}

// neutral returns the constant that changes nothing, or nil if a value may as well be gathered twice.
func (r *reduction) neutral() *llvm.Value {
	switch t := r.phi.Type(); r.op {
	case llvm.Add, llvm.Xor:
		return t.Int(0)
	case llvm.Mul:
		return t.Int(1)
	case llvm.FAdd:
		return t.Float(math.Copysign(0, -1))
	case llvm.FMul:
		return t.Float(1)
	}
	return nil
}

func (r *reduction) combine(b llvm.Builder, x, y *llvm.Value) *llvm.Value {
	switch {
	case r.op.IsBinary():
		return b.Binary(r.op, x, y)
	case r.phi.Type().Kind() == llvm.IntKind:
		return b.Select(b.ICmp(r.prefers, x, y), x, y)
	}
	return b.Select(b.FCmp(r.prefers, x, y), x, y)
}
