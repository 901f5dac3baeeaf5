package vm

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
)

func (l *lowerer) call(v *llvm.Value) {
	says := v.CallSite()
	name := says.Callee.String()
	if says.Callee.Op() == llvm.InlineAsm {
		l.Refuse("inline assembly")
	}
	declared := says.Callee.Symbol()
	if declared != nil && (declared.Kind() != llvm.Function || !declared.IsDeclaration()) {
		declared = nil // a definition checks its own promises
	}
	site := &callSite{returns: v.Type(), conv: says.CallConv, result: l.reg(v), cells: l.Cells(v.Type())}
	for i, arg := range says.Args {
		attrs := paramAttrsOf(&says, i)
		if declared != nil && i < len(declared.Type().Fields()) {
			attrs = slices.Concat(declared.ParamAttrs(i), attrs)
		}
		a := argument{typ: arg.Type(), cells: l.Cells(arg.Type())}
		if !l.isPrivate[arg] {
			a.at = l.promised(arg, promisesOfAttrs(attrs), subjectOf(i, name))
		}
		l.noteByValue(&a, attrs)
		site.args = append(site.args, a)
	}
	if !l.intrinsic(v, site) {
		l.emitCall(v, &says, site)
	}
	resultAttrs := says.ResultAttrs
	if declared != nil {
		resultAttrs = slices.Concat(declared.ResultAttrs(), resultAttrs)
	}
	l.checkFastMath(v)
	promises := append(promisesOfAttrs(resultAttrs), promisesOfMetadata(v)...)
	l.checkPromises(site.result, v.Type(), promises, subjectOf(-1, name))
	if v.Op() == llvm.Invoke {
		l.jump(v.Block(), v.Block().Succ(0))
	}
}

func paramAttrsOf(says *llvm.CallSite, i int) llvm.AttrList {
	if i < len(says.ParamAttrs) {
		return says.ParamAttrs[i]
	}
	return nil
}

func (l *lowerer) emitCall(v *llvm.Value, says *llvm.CallSite, site *callSite) {
	if v.Op() == llvm.CallBr || len(says.Bundles) > 0 {
		l.Refuse("callbr and operand bundles")
	}
	if site.known == nil {
		site.callee = l.reg(says.Callee)
		p := l.fn.initial[site.callee]
		if says.Callee.Op() == llvm.Global && p.from != nil && p.from.object.Base == p.Bits {
			site.known = p.from.object.fn
		}
	}
	paramAttrs := func(i int) llvm.AttrList { return paramAttrsOf(says, i) }
	site.contract = contractOf(says.FuncAttrs, len(site.args), paramAttrs)
	site.isTail = v.Flags()&(llvm.Tail|llvm.MustTail) != 0
	site.replaces = isGuaranteedTailCall(v, says.CallConv)
	site.forwards = v.Flags()&llvm.MustTail != 0 && l.fn.typ.Variadic()
	if v.Op() == llvm.Invoke {
		site.unwind = int(l.label(v.Block(), v.UnwindDest()))
	}
	l.emit(step{op: opCall, call: site})
}

func isGuaranteedTailCall(v *llvm.Value, conv string) bool {
	if v.Flags()&llvm.MustTail != 0 {
		return true
	}
	if v.Flags()&llvm.Tail == 0 || conv != "tailcc" && conv != "swifttailcc" {
		return false
	}
	next := v.Next()
	for next.Op().IsDebug() {
		next = next.Next()
	}
	return next.Op() == llvm.Ret && (next.NumOperands() == 0 || next.Operand(0) == v)
}
