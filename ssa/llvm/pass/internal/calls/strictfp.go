package calls

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
)

// In a strictfp function, arithmetic must not move past a change of the rounding mode or
// a test of the exception flags. So an ordinary body that comes into one says what it assumed:
//
//	fadd x, y   ⇒   call @llvm.experimental.constrained.fadd(x, y, "round.tonearest", "fpexcept.ignore")

// constrain makes the copy v fit for a strictfp function. It returns what stands for v then.
func constrain(v *llvm.Value) *llvm.Value {
	name, operands := operationOf(v)
	form, isConstrained := intrinsic.Constrained(name)
	if !isConstrained {
		if v.Op().IsCall() && !v.Attrs().Has(llvm.StrictFP) {
			site := v.CallSite()
			site.FuncAttrs = site.FuncAttrs.With(llvm.Attr("strictfp"))
			v.SetCallSite(site)
		}
		return v
	}
	m := v.Func().Module()
	name = intrinsic.ConstrainedPrefix + name
	if form.NamesResult {
		name += "." + intrinsic.Mangle(v.Type())
	}
	if form.NamesArg {
		name += "." + intrinsic.Mangle(operands[0].Type())
	}
	if v.Op() == llvm.FCmp {
		operands = append(operands, m.MDString(v.Predicate().String()))
	}
	if form.Rounds {
		operands = append(operands, m.MDString("round.tonearest"))
	}
	operands = append(operands, m.MDString("fpexcept.ignore"))
	var params []*llvm.Type
	for _, operand := range operands {
		params = append(params, operand.Type())
	}
	site := m.Declare(name, m.FuncType(v.Type(), params...)).CallSite(operands...)
	site.FuncAttrs = llvm.AttrList{llvm.Attr("nounwind"), llvm.Attr("strictfp")}
	call := llvm.Before(v).CallWith(site)
	v.ReplaceAllUses(call)
	v.Erase()
	return call
}

// operationOf returns the name by which [intrinsic.Constrained] may know v, and its operands.
func operationOf(v *llvm.Value) (name string, operands []*llvm.Value) {
	for _, operand := range v.Operands() {
		operands = append(operands, operand)
	}
	switch {
	case v.Op() == llvm.Call && !v.HasBundles():
		if v.Intrinsic() == intrinsic.Powi && v.Arg(1).Type().Bits() != 32 { // the constrained one takes no other
			return "", nil
		}
		if form, _ := intrinsic.Constrained(v.Intrinsic()); form.NamesArg && v.Type().Kind() == llvm.VectorKind {
			return "", nil // lrint and its kin are constrained only for scalars
		}
		return v.Intrinsic(), operands[1:]
	case v.Op() == llvm.Trunc: // of an integer, unlike llvm.trunc
		return "", nil
	case v.Op() == llvm.FCmp && (v.Predicate() == llvm.FloatTrue || v.Predicate() == llvm.FloatFalse):
		return "", nil
	}
	return v.Op().String(), operands
}
