package calls

import (
	"cmp"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// A forced call is one that is marked alwaysinline, itself or through its callee. Much C
// compiles only if such calls go, since an operand of assembly or a test of the build's
// configuration becomes constant only then.

// isForced lets the call's own word overrule the callee's.
func isForced(call *llvm.Value) bool {
	attrs := call.Attrs()
	if attrs.Has(llvm.AlwaysInline | llvm.NoInline) {
		return !call.CallSite().FuncAttrs.Has("noinline")
	}
	return attrs.Has(llvm.AlwaysInline)
}

// IsForcedCall reports whether v calls a definition that is to be inlined.
func IsForcedCall(v *llvm.Value) bool { return isCallOfDefinition(v) && isForced(v) }

// WarnOfForcedCalls says of each forced call in a function why it is still there, since the
// program may then fail to build. It runs when no function is in work.
func WarnOfForcedCalls(c *work.Context) {
	in := work.Scratch[inliner](c)
	in.Context, in.facts = c, c.Shared.(*Facts)
	in.survey()
	for _, candidate := range in.pending {
		call := candidate.call
		if !isForced(call) {
			continue
		}
		why := cmp.Or(in.whyForcedCallStays(call), "it became known as the callee too late")
		c.Warnf(call, "@%s is alwaysinline but is not inlined into @%s, because %s", call.CalleeName(), c.F.Name(), why)
	}
}

func (in *inliner) whyForcedCallStays(call *llvm.Value) string {
	callee := call.FinishedCallee()
	_, overgrown := in.facts.overgrown.Load(in.F)
	switch {
	case call.Callee().Symbol() == in.F.Symbol():
		return isRecursive
	case callee == nil:
		return "its body cannot be read"
	case in.F.Attrs().Has(llvm.Naked):
		return "the caller is naked"
	}
	why := in.obstacle(call, callee, in.facts.summaryOf(callee), true)
	if why == "" && overgrown {
		return tooLarge
	}
	return why
}
