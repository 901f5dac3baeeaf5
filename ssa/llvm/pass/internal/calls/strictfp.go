package calls

import (
	"fmt"
	"strings"

	"github.com/idom-go/idom/ssa/llvm"
)

// In a strictfp function, arithmetic must not move past a change of the rounding mode or
// a test of the exception flags. So an ordinary body that comes into one says what it assumed:
//
//	fadd x, y   ⇒   call @llvm.experimental.constrained.fadd(x, y, "round.tonearest", "fpexcept.ignore")

// A constrainedForm describes the constrained intrinsic for an operation.
type constrainedForm struct {
	rounds                bool // it takes a rounding mode
	namesResult, namesArg bool // its name ends with the type of its result, and of its first operand
}

var constrainedForms = func() map[string]constrainedForm {
	forms := map[string]constrainedForm{}
	add := func(form constrainedForm, names string) {
		for name := range strings.FieldsSeq(names) {
			forms[name] = form
		}
	}
	add(constrainedForm{rounds: true, namesResult: true},
		"fadd fsub fmul fdiv frem fma fmuladd sqrt pow powi sin cos tan exp exp2 log log2 log10 rint nearbyint")
	add(constrainedForm{namesResult: true}, "floor ceil trunc round roundeven minnum maxnum minimum maximum")
	add(constrainedForm{rounds: true, namesResult: true, namesArg: true}, "fptrunc sitofp uitofp lrint llrint")
	add(constrainedForm{namesResult: true, namesArg: true}, "fpext fptosi fptoui lround llround")
	add(constrainedForm{namesArg: true}, "fcmp")
	return forms
}()

// constrain makes the copy v fit for a strictfp function. It returns what stands for v then.
func constrain(v *llvm.Value) *llvm.Value {
	name, operands := operationOf(v)
	form, isConstrained := constrainedForms[name]
	if !isConstrained {
		if v.Op().IsCall() && !v.Attrs().Has(llvm.StrictFP) {
			site := v.CallSite()
			site.FuncAttrs = site.FuncAttrs.With(llvm.Attr("strictfp"))
			v.SetCallSite(site)
		}
		return v
	}
	m := v.Func().Module()
	name = "llvm.experimental.constrained." + name
	if form.namesResult {
		name += typeSuffix(v.Type())
	}
	if form.namesArg {
		name += typeSuffix(operands[0].Type())
	}
	if v.Op() == llvm.FCmp {
		operands = append(operands, m.MDString(v.Predicate().String()))
	}
	if form.rounds {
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

// operationOf returns the name under which constrainedForms may have v, and its operands.
func operationOf(v *llvm.Value) (name string, operands []*llvm.Value) {
	for _, operand := range v.Operands() {
		operands = append(operands, operand)
	}
	switch {
	case v.Op() == llvm.Call && !v.HasBundles():
		if v.Intrinsic() == "powi" && v.Arg(1).Type().Bits() != 32 { // the constrained one takes no other
			return "", nil
		}
		if form := constrainedForms[v.Intrinsic()]; form.namesArg && v.Type().Kind() == llvm.VectorKind {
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

// typeSuffix returns a number's or a vector's type as it ends the name of an intrinsic.
func typeSuffix(t *llvm.Type) string {
	lanes := ""
	if t.Kind() == llvm.VectorKind {
		lanes = fmt.Sprint("v", t.Len())
		if t.Scalable() {
			lanes = "nx" + lanes
		}
	}
	switch scalar := t.Scalar(); {
	case scalar.Kind() == llvm.IntKind:
		return "." + lanes + scalar.String()
	case scalar.String() == "bfloat":
		return "." + lanes + "bf16"
	case scalar.String() == "ppc_fp128":
		return "." + lanes + "ppcf128"
	default:
		return fmt.Sprint(".", lanes, "f", scalar.Bits())
	}
}
