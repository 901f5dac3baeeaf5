package effects

import (
	"strings"

	"github.com/idom-go/idom/ssa/llvm"
)

// Flags, attributes and metadata promise things of an instruction where it
// stands. This file has the one rule for each way to take it from there: hoisting,
// merging and copying. Each lists what is safe, so whatever is new in LLVM is
// dropped or left alone.

// hoistableMetadata holds wherever the instruction runs. The source location
// does not: a debugger must not step into code that is not reached.
var hoistableMetadata = []string{"fpmath", "annotation", "nosanitize", "pcsections", "llvm.preserve.access.index"}

// These also hold where the instruction is sure to give the same. A call keeps the location that it needs.
var (
	advanceableOfLoad = append([]string{"tbaa", "range", "nonnull", "align", "nontemporal"}, hoistableMetadata...)
	advanceableOfCall = append([]string{"dbg", "srcloc", "callees", "callee_type"}, hoistableMetadata...)
)

// Hoist moves v before at, where it may run although it would not have. Its
// flags stay, since a broken one only makes the result poison.
func Hoist(v, at *llvm.Value) {
	v.MoveBefore(at)
	v.KeepMetadata(hoistableMetadata...)
}

// Advance moves v before at, from where it was sure to run with the same operands
// and memory.
func Advance(v, at *llvm.Value) {
	v.MoveBefore(at)
	if v.Op() == llvm.Call {
		v.KeepMetadata(advanceableOfCall...)
	} else {
		v.KeepMetadata(advanceableOfLoad...)
	}
}

// SameAliasing reports whether the metadata of two accesses says the same of what they may alias.
func SameAliasing(x, y *llvm.Value) bool {
	return x.SameMetadata("tbaa", y) && x.SameMetadata("alias.scope", y) && x.SameMetadata("noalias", y)
}

// mergeableMetadata lists the attachments that still hold for an instruction
// that stands in for another, if both had the same.
var mergeableMetadata = []string{
	"dbg", "tbaa", "tbaa.struct", "alias.scope", "noalias", "noalias.addrspace", "invariant.load", "invariant.group",
	"range", "nonnull", "noundef", "nofpclass", "align", "dereferenceable", "dereferenceable_or_null",
	"nontemporal", "nosanitize", "fpmath", "prof", "unpredictable", "callees", "srcloc", "annotation",
	"llvm.access.group", "llvm.loop", "llvm.preserve.access.index", "mmra", "DIAssignID",
	"pcsections", "callee_type",
}

// Merge prepares survivor to do the work of v as well, and reports whether it can.
func Merge(survivor, v *llvm.Value) bool {
	if survivor.Op() == v.Op() {
		survivor.Intersect(v)
		survivor.KeepMetadata(mergeableMetadata...)
		return true
	}
	// A store of what was just loaded still sets the type of the memory.
	return SameAliasing(survivor, v)
}

// CanCopy reports whether a function may have two of v.
func CanCopy(v *llvm.Value) bool {
	switch {
	case v.Op() == llvm.Alloca, v.Op().IsPad(), v.Flags()&llvm.UnknownFlag != 0:
		return false
	case !v.Op().IsCall():
		return true
	case v.Attrs()&(llvm.Convergent|llvm.NoDuplicate|llvm.ReturnsTwice) != 0, v.Callee().Op() == llvm.InlineAsm: // assembly may define labels
		return false
	}
	for tag := range v.Bundles() {
		if !copyableBundles[tag] {
			return false
		}
	}
	family := IntrinsicFamily(v)
	return family == "" || copyableIntrinsics[family]
}

var copyableBundles = setOf("funclet align nonnull dereferenceable noundef cold ignore separate_storage kcfi ptrauth")

// LLVM gives an intrinsic its own attributes, whatever the declaration says, so
// only the name can be trusted.
var copyableIntrinsics = setOf(`
	lifetime assume expect objectsize prefetch trap ubsantrap threadlocal ptrmask memcpy memmove memset masked vector
	abs smin smax umin umax scmp ucmp sadd uadd ssub usub smul umul sshl ushl fshl fshr bswap bitreverse ctpop ctlz cttz
	fabs copysign sqrt fma fmuladd minnum maxnum minimum maximum floor ceil trunc round roundeven rint nearbyint
	lround llround lrint llrint sin cos tan pow powi exp exp2 log log2 log10 ldexp frexp fptosi fptoui`)

var gpuIntrinsics = setOf("amdgcn r600 nvvm spv dx")

// IntrinsicFamily returns the word after "llvm." in the name of v's callee, or "".
func IntrinsicFamily(v *llvm.Value) string {
	rest, isIntrinsic := strings.CutPrefix(v.CalleeName(), "llvm.")
	if !isIntrinsic {
		return ""
	}
	family, _, _ := strings.Cut(rest, ".")
	return family
}

// IsConvergent reports whether v may be a call that the lanes of a GPU make
// together, so that its result depends on which of them get there.
func IsConvergent(v *llvm.Value) bool {
	if !v.Op().IsCall() {
		return false
	}
	switch family := IntrinsicFamily(v); family {
	case "":
	case "is": // llvm.is.constant is marked only so that it stays where it is
		return false
	default:
		if gpuIntrinsics[family] || strings.HasPrefix(v.CalleeName(), "llvm.experimental.convergence.") {
			return true
		}
	}
	return v.Attrs().Has(llvm.Convergent)
}

// HasConvergentCall reports whether any call in b may be convergent.
func HasConvergentCall(b *llvm.Block) bool {
	for v := b.First(); v != nil; v = v.Next() {
		if IsConvergent(v) {
			return true
		}
	}
	return false
}

func setOf(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}
