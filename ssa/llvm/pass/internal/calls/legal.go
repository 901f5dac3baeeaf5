package calls

import (
	"cmp"

	"github.com/idom-go/idom/ssa/llvm"
)

const tooLarge = "the caller would grow too large"

// obstacle says why a body cannot take the place of a call, in words that follow "because". It returns "" if it can.
func (in *inliner) obstacle(call *llvm.Value, callee *llvm.Func, body *summary, forced bool) string {
	if in.target == nil {
		t := in.facts.targetOf(in.F.Symbol())
		in.target = &t
	}
	switch {
	case body.barred != "":
		return body.barred
	case body.recursive:
		return "it is recursive"
	case call.Flags()&llvm.MustTail != 0:
		return "the call is musttail"
	case call.HasBundles() && (!forced || funcletOf(call) == nil):
		return "the call has an operand bundle"
	case !call.MatchesCallee():
		return "the call has another type or calling convention"
	case !in.target.hosts(body, forced):
		return "the two differ in target features, gc or strictfp"
	case in.growth+body.instrs > maxForcedGrowth+10*in.size:
		return tooLarge
	}
	return cmp.Or(in.unwindingObstacle(call, callee, body, forced), in.stackObstacle(call, callee, body))
}

func (in *inliner) unwindingObstacle(call *llvm.Value, callee *llvm.Func, body *summary, forced bool) string {
	hasPads, own := body.exception != nil || body.funclets, in.F.Symbol().Personality()
	switch {
	case hasPads && own != nil && in.F.Const(own) != in.F.Const(callee.Symbol().Personality()):
		return "the two have different personalities"
	case body.exception != nil && in.exception != nil && in.exception != body.exception:
		return "their landing pads have different types"
	case hasPads && call.HasBundles():
		return "it has pads, and the call is in a funclet"
	case call.Op() != llvm.Invoke:
		return ""
	case in.HasAsyncExceptions():
		return "the caller catches faults of the processor"
	case !mayUnwind(call, callee):
		return ""
	case body.throwsInPlace:
		return "it throws from assembly or an intrinsic"
	case body.funclets, call.UnwindDest().FirstNonPhi().Op() != llvm.LandingPad && (hasPads || !forced):
		return "its pads would have to unwind to a funclet"
	}
	return ""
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

// funcletOf returns the pad that the funclet bundle of a call names. It is nil unless that is the only bundle.
func funcletOf(call *llvm.Value) (pad *llvm.Value) {
	for tag, operands := range call.Bundles() {
		if tag != "funclet" || len(operands) != 1 {
			return nil
		}
		pad = operands[0]
	}
	return pad
}
