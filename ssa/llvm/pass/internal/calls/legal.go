package calls

import (
	"cmp"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/addr"
)

const (
	tooLarge    = "the caller would grow too large"
	isRecursive = "it is recursive"
	comesLater  = "the caller's own callers will take it in"
)

// obstacle says why a body cannot take the place of a call, in words that follow "because". It returns "" if it can.
func (in *inliner) obstacle(call *llvm.Value, callee *llvm.Func, body *summary, forced bool) string {
	if in.target == nil {
		t := in.facts.targetOf(in.F.Symbol())
		in.target = &t
	}
	mustTail := call.Flags()&llvm.MustTail != 0
	switch {
	case body.barred != "":
		return body.barred
	case body.recursive:
		return isRecursive
	case !forced && (mustTail || call.HasBundles()):
		return "only alwaysinline replaces such a call"
	case mustTail && body.tailCalls && retAfter(call) == nil:
		return "a cast follows the musttail call"
	case hasMeaningfulBundle(call):
		return "the call has an operand bundle"
	case !call.MatchesCallee():
		return "the call has another type or calling convention"
	case !in.facts.hosts(*in.target, body, forced):
		return "the two differ in target features or gc"
	case in.growth > maxForcedGrowth+10*in.size:
		return tooLarge
	}
	return cmp.Or(in.unwindingObstacle(call, callee, body, forced), in.stackObstacle(call, callee, body))
}

// hasMeaningfulBundle passes over a funclet, which the copy joins, and kcfi, which checks only an indirect call.
func hasMeaningfulBundle(call *llvm.Value) bool {
	for tag := range call.Bundles() {
		if tag != "funclet" && tag != "kcfi" {
			return true
		}
	}
	return false
}

func (in *inliner) unwindingObstacle(call *llvm.Value, callee *llvm.Func, body *summary, forced bool) string {
	hasPads, own := body.exception != nil || body.funclets, in.F.Symbol().Personality()
	funclet := funcletOf(call)
	switch {
	case hasPads && own != nil && in.F.Const(own) != in.F.Const(callee.Symbol().Personality()):
		return "the two have different personalities"
	case body.exception != nil && in.exception != nil && in.exception != body.exception:
		return "their landing pads have different types"
	case funclet != nil && (body.exception != nil || body.funclets && !in.canNest(body, funclet)):
		return "the personality cannot nest its pads in the funclet of the call"
	case call.Op() != llvm.Invoke:
		return ""
	}
	toFunclet := call.UnwindDest().FirstNonPhi().Op() != llvm.LandingPad
	switch {
	case toFunclet && body.exception != nil, !toFunclet && body.funclets:
		return "only one of the two has funclets"
	case !forced && (in.HasAsyncExceptions() || mayUnwind(call, callee) && (toFunclet || body.throwsInPlace)):
		return "only alwaysinline replaces such an invoke"
	}
	return ""
}

// canNest knows that Microsoft's C++ runtime cannot catch inside a cleanup,
// and that a structured handler is a function apart.
func (in *inliner) canNest(body *summary, funclet *llvm.Value) bool {
	personality := in.F.Symbol().Personality()
	if personality != nil && addr.Origin(personality).Name() == "__CxxFrameHandler3" {
		return !body.catches || funclet.Op() != llvm.CleanupPad
	}
	return !in.HasAsyncExceptions()
}

// stackObstacle checks that the body can have its stack saved and its byval arguments copied.
func (in *inliner) stackObstacle(call *llvm.Value, callee *llvm.Func, body *summary) string {
	needsStack := body.dynamicFrame
	for i, param := range callee.Params() {
		if param.Type().Kind() != llvm.PointerKind || !call.HasArgAttr(i, "byval") {
			continue
		}
		if !callee.Symbol().ParamAttrs(i).Has("byval") {
			return "only the call says that an argument is byval"
		}
		if param.Type().AddrSpace() != 0 {
			return "a byval argument is in another address space"
		}
		needsStack = true
	}
	if needsStack && (call.Callee().Type().AddrSpace() != 0 || in.Module.Layout().AllocaSpace() != 0) {
		return "the code or the stack is in another address space"
	}
	return ""
}

// mayUnwind reports whether an exception can come out of a call.
func mayUnwind(call *llvm.Value, callee *llvm.Func) bool {
	return !(call.Attrs() | callee.Attrs()).Has(llvm.NoUnwind)
}
