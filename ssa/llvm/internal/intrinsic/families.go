package intrinsic

import (
	"slices"
	"strings"
)

// The functions here take the full name of a callee, and so know intrinsics that the table lacks.
// LLVM gives an intrinsic its own attributes, whatever the declaration says, so only the name can be trusted.

// Full names, of intrinsics that are not overloaded.
const (
	ConvergenceLoop = "llvm.experimental.convergence.loop"
	LocalEscape     = "llvm.localescape"
)

// Is reports whether a name is that of an intrinsic.
func Is(name string) bool { return strings.HasPrefix(name, Prefix) }

// family returns the word after "llvm.", or "".
func family(name string) string {
	if !Is(name) {
		return ""
	}
	word, _, _ := strings.Cut(name[len(Prefix):], ".")
	return word
}

// IsCopyable reports whether an intrinsic is known to mean the same however many calls of it a function has.
func IsCopyable(name string) bool {
	switch family(name) {
	case "lifetime", "assume", "expect", "objectsize", "prefetch", "trap", "ubsantrap", "threadlocal", "ptrmask",
		"memcpy", "memmove", "memset", "masked", "vector",
		"abs", "smin", "smax", "umin", "umax", "scmp", "ucmp", "sadd", "uadd", "ssub", "usub", "smul", "umul",
		"sshl", "ushl", "fshl", "fshr", "bswap", "bitreverse", "ctpop", "ctlz", "cttz",
		"fabs", "copysign", "sqrt", "fma", "fmuladd", "minnum", "maxnum", "minimum", "maximum",
		"floor", "ceil", "trunc", "round", "roundeven", "rint", "nearbyint", "lround", "llround", "lrint", "llrint",
		"sin", "cos", "tan", "pow", "powi", "exp", "exp2", "log", "log2", "log10", "ldexp", "frexp", "fptosi", "fptoui":
		return true
	}
	return false
}

// IsConvergent reports whether the lanes of a GPU may make a call together. marked says
// that the call or its callee has the attribute convergent.
func IsConvergent(name string, marked bool) bool {
	switch family(name) {
	case "amdgcn", "r600", "nvvm", "spv", "dx":
		return true
	case "is": // llvm.is.constant is marked only so that it stays where it is
		return false
	case "experimental":
		return marked || strings.HasPrefix(name, "llvm.experimental.convergence.")
	}
	return marked
}

// IsOfCoroutine reports whether an intrinsic is a part of a coroutine.
func IsOfCoroutine(name string) bool { return family(name) == "coro" }

// MustReturnAfter reports whether a ret must follow each call of an intrinsic.
func MustReturnAfter(name string) bool {
	return strings.HasPrefix(name, "llvm.experimental.deoptimize")
}

// MayBeInvoked reports whether an exception can come out of a callee, so that an invoke may name it.
func MayBeInvoked(name string) bool {
	return !Is(name) || name == "llvm.wasm.throw" || name == "llvm.wasm.rethrow"
}

// MayBecomeCall reports whether the back end may make a real call of a callee, which must then name its funclet.
func MayBecomeCall(name string) bool {
	word := family(name)
	return word == "" || word == "objc" || word == "wasm"
}

// A FrameUse says what an intrinsic has to do with the function that it stands in.
type FrameUse uint8

const (
	IgnoresFrame FrameUse = iota
	// QueriesFrame is of one that may answer otherwise once it is inlined, which the
	// author of an alwaysinline function wants.
	QueriesFrame
	// BoundToFrame is of one that means nothing in another function.
	BoundToFrame
)

// boundToFrame has the starts of the names.
var boundToFrame = strings.Fields(`va_start localescape localrecover localaddress stackprotector gcroot
	icall. call. seh. swift. eh. coro.id coro.begin
	experimental.deoptimize experimental.guard experimental.gc. experimental.convergence.`)

// FrameUseOf is for a callee that the table may lack. [IsPlaceless] names its exceptions.
func FrameUseOf(name string) FrameUse {
	rest, isIntrinsic := strings.CutPrefix(name, Prefix)
	if !isIntrinsic {
		return IgnoresFrame
	}
	if slices.ContainsFunc(boundToFrame, func(start string) bool { return strings.HasPrefix(rest, start) }) {
		return BoundToFrame
	}
	switch family(name) {
	case "returnaddress", "addressofreturnaddress", "frameaddress", "sponentry", "coro", "experimental":
		return QueriesFrame
	}
	return IgnoresFrame
}

// IsPlaceless reports whether an intrinsic means the same in any function, although others of its family do not.
func IsPlaceless(name, base string) bool {
	return base == ScopeDecl || base == TypeIDFor || strings.HasPrefix(name, ConstrainedPrefix)
}
