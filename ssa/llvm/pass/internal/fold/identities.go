package fold

import (
	"cmp"
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/internal/addr"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
	"github.com/idom-go/idom/ssa/llvm/internal/order"
	"github.com/idom-go/idom/ssa/llvm/memory"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
)

// Simplify returns a value that exists already and can stand for v, or nil. The
// value may be better defined than v, never worse.
func Simplify(v *llvm.Value) *llvm.Value {
	switch op := v.Op(); op {
	case llvm.Store, llvm.Br, llvm.Alloca: // the commonest of those that nothing can stand for
	case llvm.Load:
		if addr.Origin(v.Operand(0)).Op() == llvm.Global && memory.IsPlainAccess(v) {
			return adopt(v.Func(), Load(v.Func().Module(), v.Type(), v.Operand(0)))
		}
	case llvm.Call:
		return simplifyCall(v)
	case llvm.GetElementPtr:
		return orForAssembly(simplifyAddress(v), v)
	case llvm.Add, llvm.Sub:
		return orForAssembly(simplifyBinary(v, v.Operand(0), v.Operand(1)), v)
	case llvm.ICmp:
		if v.Type().Kind() == llvm.IntKind {
			return SimplifyCompare(v.Predicate(), v.Operand(0), v.Operand(1))
		}
		return lanewise(v)
	case llvm.FCmp, llvm.FNeg:
		if v.Type().Kind() == llvm.VectorKind {
			return lanewise(v)
		}
		return Operation(v.Func(), v, v.Operand(0), v.Operand(v.NumOperands()-1))
	case llvm.Select:
		return SimplifySelect(v.Operand(0), v.Operand(1), v.Operand(2))
	case llvm.ExtractValue:
		return adoptIfConstant(v.Func(), Extract(v.Operand(0), v.Indices()))
	case llvm.Freeze:
		if analysis.NeverPoison(v.Operand(0)) {
			return v.Operand(0)
		}
	case llvm.Phi:
		return SoleValue(v)
	default:
		if op.IsCast() {
			return orForAssembly(simplifyCast(v, v.Operand(0)), v)
		}
		if op.IsBinary() {
			return simplifyBinary(v, v.Operand(0), v.Operand(1))
		}
	}
	return nil
}

func simplifyCall(v *llvm.Value) *llvm.Value {
	switch name := v.Intrinsic(); {
	case name == "":
		return adopt(v.Func(), libraryCall(v))
	case name == intrinsic.ObjectSize:
		return ObjectSize(v, false)
	case name == intrinsic.IsConstant, !v.Attrs().Has(llvm.StrictFP):
		return adopt(v.Func(), Intrinsic(v, v.Arg))
	}
	return nil
}

// IsCommutative reports whether op's operands may change places.
func IsCommutative(op llvm.Op) bool {
	switch op {
	case llvm.Add, llvm.Mul, llvm.And, llvm.Or, llvm.Xor, llvm.FAdd, llvm.FMul:
		return true
	}
	return false
}

func simplifyBinary(v, x, y *llvm.Value) *llvm.Value {
	op := v.Op()
	switch v.Type().Kind() {
	case llvm.VectorKind:
		return lanewise(v)
	case llvm.FloatKind:
		return cmp.Or(Operation(v.Func(), v, x, y), floatIdentity(op, x, y))
	}
	if x.Op() == llvm.ConstInt && y.Op() == llvm.ConstInt {
		return Integers(v.Func(), op, x, y)
	}
	if IsCommutative(op) && x.Op() == llvm.ConstInt {
		x, y = y, x
	}
	switch {
	case Absorbs(op, y):
		return y
	case isNeutral(op, y), x == y && (op == llvm.And || op == llvm.Or):
		return x
	case x == y && (op == llvm.Sub || op == llvm.Xor), (op == llvm.URem || op == llvm.SRem) && y.IsInt(1):
		return v.Func().Zero(v.Type())
	case op == llvm.Xor && x.Op() == llvm.Xor && x.Operand(1) == y,
		op == llvm.Sub && x.Op() == llvm.Add && x.Operand(1) == y,
		op == llvm.Add && x.Op() == llvm.Sub && x.Operand(1) == y:
		return x.Operand(0)
	case op == llvm.Sub:
		return distanceInGlobal(v)
	}
	return nil
}

// isNeutral reports whether op leaves its first operand as it is when y is the second.
func isNeutral(op llvm.Op, y *llvm.Value) bool {
	switch op {
	case llvm.Add, llvm.Sub, llvm.Or, llvm.Xor, llvm.Shl, llvm.LShr, llvm.AShr:
		return y.IsInt(0)
	case llvm.Mul, llvm.UDiv, llvm.SDiv:
		return y.IsInt(1)
	}
	return op == llvm.And && y.IsInt(-1)
}

func simplifyCast(v, x *llvm.Value) *llvm.Value {
	switch op := v.Op(); {
	case op == llvm.BitCast && x.Type() == v.Type():
		return x
	case undoes(v, x):
		return x.Operand(0)
	case v.Type().Kind() == llvm.VectorKind:
		return lanewise(v)
	case op == llvm.PtrToInt:
		if number := numberOfAddress(v.Func(), x); number != nil {
			return Cast(v.Func(), llvm.ZExt, number, v.Type())
		}
	}
	return Operation(v.Func(), v, x, nil)
}

// undoes reports whether the cast v of x gives back what x is a cast of.
func undoes(v, x *llvm.Value) bool {
	narrowsAgain := v.Op() == llvm.Trunc && (x.Op() == llvm.ZExt || x.Op() == llvm.SExt)
	recasts := v.Op() == llvm.BitCast && x.Op() == llvm.BitCast
	return (narrowsAgain || recasts) && x.Operand(0).Type() == v.Type()
}

func isWidenedBool(v *llvm.Value) bool {
	return v.Op() == llvm.ZExt && v.Operand(0).Type().Bits() == 1 && v.Type().Kind() == llvm.IntKind
}

// SimplifyCompare is Simplify for an icmp that need not exist.
func SimplifyCompare(pred llvm.Predicate, x, y *llvm.Value) *llvm.Value {
	if folded := Compare(x.Func(), pred, x, y); folded != nil {
		return folded
	}
	holds := order.Of(pred)
	if x.Op().IsConst() && y.Op() != llvm.Null {
		x, y = y, x
		holds = holds.Swapped()
	}
	possible := order.Any
	switch {
	case x == y:
		possible = order.Equal
	case y.Op() == llvm.Null && isNeverNull(x.Func(), x):
		possible = order.Of(llvm.UGT)
	case y.IsInt(0) && isWidenedBool(x) && holds&(order.Equal|order.GreaterAbove) == order.GreaterAbove:
		return x.Operand(0)
	case y.IsInt(0) && x.Op() == llvm.ZExt:
		possible = order.Equal | order.GreaterAbove
	case y.IsInt(0), y.Op() == llvm.Null:
		possible = order.Of(llvm.UGE)
	}
	if x.Type().Kind() == llvm.PointerKind && x.Func() != nil {
		possible &= outcomesOfAddresses(x.Func(), x, y)
	}
	if known, truth := possible.Decide(holds); known {
		return x.Func().Bool(truth)
	}
	return nil
}

func isNeverNull(f *llvm.Func, v *llvm.Value) bool {
	if v.Type().AddrSpace() != 0 || f.Attrs().Has(llvm.NullPointerIsValid) {
		return false
	}
	// A step within bounds stays in an object, and null is in none.
	for range 4 {
		step := v
		if v.Op() == llvm.OtherConst {
			step = cmp.Or(v.Expr(), v)
		}
		if step.Op() == llvm.GetElementPtr && step.Flags()&llvm.InBounds != 0 {
			if step.NumOperands() == 2 && step.ElemType() == llvm.IntType(8) && isSmallNonZero(step.Operand(1)) {
				return true // and the only step within bounds from null is none
			}
			v = step.Operand(0)
		}
	}
	switch v.Op() {
	case llvm.Load:
		return v.HasMetadata("nonnull")
	case llvm.Param:
		attrs := v.Func().Symbol().ParamAttrs(v.ID())
		return attrs.Has("nonnull") || attrs.Has("dereferenceable")
	case llvm.Call, llvm.Invoke:
		return v.HasResultAttr("nonnull")
	case llvm.Global:
		s := v.Symbol()
		return effects.IsVariable(v) || s != nil && s.Kind() == llvm.Function && s.Linkage() != llvm.LinkageExternWeak
	}
	return v.Op() == llvm.Alloca
}

// isSmallNonZero reports whether an index is a constant that is not zero in any width that addresses have.
func isSmallNonZero(index *llvm.Value) bool {
	n, ok := index.Int64()
	return ok && int16(n) != 0
}

// SimplifySelect is Simplify for a select that need not exist.
func SimplifySelect(cond, x, y *llvm.Value) *llvm.Value {
	switch {
	case x == y, cond.IsInt(1), y.Op() == llvm.Poison, y.Op() == llvm.Undef && analysis.NeverPoison(x):
		return x
	case cond.IsInt(0), x.Op() == llvm.Poison, x.Op() == llvm.Undef && analysis.NeverPoison(y):
		return y
	case x.Type() == cond.Type() && x.IsInt(1) && y.IsInt(0):
		return cond
	}
	return nil
}

func simplifyAddress(v *llvm.Value) *llvm.Value {
	for i := v.NumOperands() - 1; i > 0; i-- { // the first index is the likeliest to be zero
		if !v.Operand(i).IsInt(0) {
			return constantAddress(v)
		}
	}
	if base := v.Operand(0); base.Type() == v.Type() {
		return base
	}
	return constantAddress(v)
}

func adoptIfConstant(f *llvm.Func, v *llvm.Value) *llvm.Value {
	if v != nil && v.Op().IsConst() {
		return f.Const(v)
	}
	return v
}

// Extract returns the part of an aggregate at the end of a path, if it is a constant
// or one of the last few insertvalues put it there. Otherwise it returns nil.
func Extract(aggregate *llvm.Value, path []int) *llvm.Value {
	const maxSteps = 16
	for steps := 0; aggregate != nil && len(path) > 0; steps++ {
		if aggregate.Op().IsConst() {
			aggregate, path = aggregate.Elem(path[0]), path[1:]
			continue
		}
		if aggregate.Op() != llvm.InsertValue || steps > maxSteps {
			return nil
		}
		set := aggregate.Indices()
		switch shared := min(len(path), len(set)); {
		case !slices.Equal(path[:shared], set[:shared]):
			aggregate = aggregate.Operand(0)
		case len(set) > len(path):
			return nil
		default:
			aggregate, path = aggregate.Operand(1), path[shared:]
		}
	}
	return aggregate
}
