package effects

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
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
	case v.Attrs()&(llvm.Convergent|llvm.NoDuplicate|llvm.ReturnsTwice) != 0:
		return false
	case v.Callee().Op() == llvm.InlineAsm: // it may define labels
		return false
	}
	for tag := range v.Bundles() {
		if !slices.Contains(copyableBundles, tag) {
			return false
		}
	}
	name := v.CalleeName()
	return !intrinsic.Is(name) || intrinsic.IsCopyable(name)
}

var copyableBundles = []string{
	"funclet", "kcfi", "ptrauth",
	"align", "nonnull", "dereferenceable", "noundef", "cold", "ignore", "separate_storage", // of llvm.assume
}

// IsConvergent reports whether v may be a call that the lanes of a GPU make
// together, so that its result depends on which of them get there.
func IsConvergent(v *llvm.Value) bool {
	return v.Op().IsCall() && intrinsic.IsConvergent(v.CalleeName(), v.Attrs().Has(llvm.Convergent))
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
