package calls

import (
	"slices"
	"strings"

	"github.com/idom-go/idom/internal/algo/slice"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// IPSCCP replaces a parameter of a local function by the constant that every call passes. For
// a parameter that is not used, calls then pass poison, which takes no instruction.
//
//	define internal i32 @f(i32 %x, i32 %n) {       define internal i32 @f(i32 %x, i32 %n) {
//	  %y = urem i32 %x, %n                     ⇒     %y = urem i32 %x, 8
//	...                                            ...
//	  call i32 @f(i32 %a, i32 8)                     call i32 @f(i32 %a, i32 poison)
//
// The function's address must be used for nothing but calls of the right type, so that all are known.
func IPSCCP(c *work.Context) {
	funcs := localSymbols(c.Module, hasOrdinaryParams)
	callsOf := map[*llvm.Symbol][]*llvm.Value{}
	for f := range funcs.users() {
		funcs.eachUse(f, func(s *llvm.Symbol, user *llvm.Value, i int) {
			if i == 0 && user.MatchesCallee() && user.Callee().Symbol() == s && !f.Attrs().Has(llvm.OptNone) {
				callsOf[s] = append(callsOf[s], user)
			} else {
				delete(funcs.members, s)
			}
		})
	}
	var callees []*llvm.Func
	for _, s := range funcs.symbols {
		if len(callsOf[s]) > 0 && funcs.has(s) && s.Func() != nil {
			callees = append(callees, s.Func())
		}
	}
	arguments := solveArguments(callees, callsOf)
	for _, f := range callees {
		edits := f.Edits()
		for _, param := range f.Params() {
			if a := arguments[param]; a != nil && !a.varies && a.constant != nil && param.IsUsed() {
				param.ReplaceAllUses(a.constant)
				if param.Type().Kind() == llvm.PointerKind {
					forgetArgMemory(f.Symbol(), callsOf[f.Symbol()])
				}
				c.Count(work.ValueFolded)
			}
		}
		if f.Edits() != edits {
			c.Specialised = append(c.Specialised, f)
		}
	}
	for _, f := range callees {
		dropUnusedArguments(c, f, callsOf[f.Symbol()])
	}
}

func hasOrdinaryParams(s *llvm.Symbol) bool {
	const special = llvm.OptNone | llvm.Naked | llvm.PresplitCoroutine
	return s.Kind() == llvm.Function && !s.IsDeclaration() && s.Attrs()&special == 0 &&
		len(s.Type().Fields()) > 0 && len(s.Type().Fields()) <= maxParams && !s.Type().Variadic()
}

// isMereValue reports whether parameter i means nothing beyond its uses.
func isMereValue(f *llvm.Func, i int) bool {
	return !slices.ContainsFunc(f.Symbol().ParamAttrs(i), func(a llvm.Attribute) bool {
		return isPassedSpecially(a) || slices.Contains([]string{"sret", "returned", "allocalign", "allocptr"}, a.Name)
	})
}

// An argument is what the calls that have been seen pass for one parameter.
type argument struct {
	param    *llvm.Value
	constant *llvm.Value // of the callee; nil while there is none
	varies   bool
	passedTo []*argument
}

// meet takes in one more value, and reports whether that is news.
func (a *argument) meet(constant *llvm.Value, varies bool) bool {
	if a.varies || constant == nil && !varies {
		return false
	}
	if !varies {
		constant = a.param.Func().Const(constant)
		if constant == a.constant {
			return false
		}
	}
	a.constant, a.varies = constant, varies || a.constant != nil
	return true
}

// solveArguments follows constants through the parameters that are passed on, also around cycles.
func solveArguments(callees []*llvm.Func, callsOf map[*llvm.Symbol][]*llvm.Value) map[*llvm.Value]*argument {
	arguments := map[*llvm.Value]*argument{}
	var changed []*argument
	for _, f := range callees {
		for i, param := range f.Params() {
			isUnknown := func(call *llvm.Value) bool {
				return call.Arg(i).Op() != llvm.Param && !isPassable(call.Arg(i))
			}
			if !slices.ContainsFunc(callsOf[f.Symbol()], isUnknown) && isMereValue(f, i) {
				arguments[param] = &argument{param: param}
				changed = append(changed, arguments[param])
			}
		}
	}
	for _, a := range changed {
		for _, call := range callsOf[a.param.Func().Symbol()] {
			if arg := call.Arg(a.param.ID()); arguments[arg] != nil {
				arguments[arg].passedTo = append(arguments[arg].passedTo, a)
			} else {
				a.meet(arg, arg.Op() == llvm.Param)
			}
		}
	}
	for len(changed) > 0 {
		from := slice.Pop(&changed)
		for _, to := range from.passedTo {
			if to.meet(from.constant, from.varies) {
				changed = append(changed, to)
			}
		}
	}
	return arguments
}

// isPassable leaves out the address of a variable, which would cost the callee its promise to touch only
// what it is given. Nor may a local function be named outside its comdat, since the linker may discard that.
func isPassable(v *llvm.Value) bool {
	switch v.Op() {
	case llvm.ConstInt, llvm.Null:
		return true
	case llvm.Global:
		s := v.Symbol()
		return s != nil && s.Kind() == llvm.Function && !(s.Linkage().IsLocal() && comdatOf(s) != "")
	case llvm.OtherConst, llvm.Zero:
		return v.FloatBits() != nil
	}
	return false
}

// forgetArgMemory is for a function that now names an address that it was given. Code may
// be written, and null may be valid, so it may now touch memory other than through its arguments.
func forgetArgMemory(s *llvm.Symbol, calls []*llvm.Value) {
	if slices.ContainsFunc(s.FuncAttrs(), isAboutArgMemory) {
		s.SetFuncAttrs(slices.DeleteFunc(slices.Clone(s.FuncAttrs()), isAboutArgMemory))
	}
	for _, call := range calls {
		if site := call.CallSite(); slices.ContainsFunc(site.FuncAttrs, isAboutArgMemory) {
			site.FuncAttrs = slices.DeleteFunc(slices.Clone(site.FuncAttrs), isAboutArgMemory)
			call.SetCallSite(site)
		}
	}
}

func isAboutArgMemory(a llvm.Attribute) bool {
	return !a.IsString && (strings.HasSuffix(a.Name, "argmemonly") || strings.Contains(a.Value, "argmem"))
}

// dropUnusedArguments also takes away the attributes that poison would break, such as noundef.
func dropUnusedArguments(c *work.Context, f *llvm.Func, calls []*llvm.Value) {
	sym := f.Symbol()
	var unused []int
	for i, param := range f.Params() {
		isPassed := func(call *llvm.Value) bool { return call.Arg(i).Op() != llvm.Poison }
		if !param.IsUsed() && isMereValue(f, i) && isScalar(param.Type()) && slices.ContainsFunc(calls, isPassed) {
			unused = append(unused, i)
		}
	}
	if len(unused) == 0 || sym.FuncAttrs().Has("allocsize") || f.Attrs().Has(llvm.Sanitized) {
		return
	}
	harmless := func(attrs llvm.AttrList) llvm.AttrList {
		return slices.DeleteFunc(slices.Clone(attrs), func(a llvm.Attribute) bool { return !isAboutRegister(a) })
	}
	for _, i := range unused {
		f.Params()[i].ReplaceAllUses(f.Poison(f.Params()[i].Type())) // for the debugger
		sym.SetParamAttrs(i, harmless(sym.ParamAttrs(i)))
	}
	for _, call := range calls {
		site := call.CallSite()
		for _, i := range unused {
			site.Args[i], site.ParamAttrs[i] = call.Func().Poison(site.Args[i].Type()), harmless(site.ParamAttrs[i])
		}
		call.SetCallSite(site)
	}
	c.CountMany(work.ArgumentDropped, len(unused)*len(calls))
}
