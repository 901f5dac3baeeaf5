package memory

import (
	"cmp"
	"slices"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/addr"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
)

// A Location is some bytes at a constant offset from an address. Get one from [At],
// [Accessed] or [Transferred]: a literal is not valid. To change its base, use [Location.Moved].
type Location struct {
	Base   *llvm.Value
	Offset int64
	Size   int64 // or UnknownSize

	origin *llvm.Value
	access *llvm.Value // whose metadata says more of it, or nil
}

// UnknownSize is the size of a location that may be anywhere in its object, before its address too.
const UnknownSize = -1

// At returns the location of size bytes at an address, which is an operand in f.
// Its Base is what is left of the address without its casts and constant steps.
func At(f *llvm.Func, address *llvm.Value, size int64) Location {
	base, offset := addr.BaseAndOffset(f.Module().Layout(), address)
	if base.Op().IsConst() {
		base = f.Const(base)
	}
	return Location{Base: base, Offset: offset, Size: size, origin: soleOrigin(base)}
}

// Accessed returns what a load reads or a store writes. It panics on any other value.
func Accessed(v *llvm.Value) Location {
	t, address := v.Type(), v.Operand(0)
	if v.Op() == llvm.Store {
		t, address = address.Type(), v.Operand(1)
	} else if v.Op() != llvm.Load {
		panic("memory: Accessed: not a load or a store")
	}
	size := int64(UnknownSize)
	if t.Sized() {
		size = int64(min(v.Func().Module().Layout().StoreSize(t), maxSize))
	}
	loc := At(v.Func(), address, size)
	loc.access = v
	return loc
}

// maxSize keeps sums of sizes and offsets from overflowing.
const maxSize = 1 << 60

// IsTransfer reports whether v is a memcpy, a memmove or a memset that is not volatile.
func IsTransfer(v *llvm.Value) bool {
	if v.Op() != llvm.Call || !intrinsic.IsTransfer(v.Intrinsic()) {
		return false
	}
	return v.NumArgs() == 4 && v.Arg(3).IsInt(0) && !v.HasBundles()
}

// Transferred returns what a call that [IsTransfer] accepts writes, for arg 0, or reads,
// for arg 1. A memset reads nothing, so arg must then be 0.
func Transferred(call *llvm.Value, arg int) Location {
	size := int64(UnknownSize)
	if n, ok := call.Arg(2).Uint64(); ok && n < maxSize {
		size = int64(n)
	}
	loc := At(call.Func(), call.Arg(arg), size)
	loc.access = call
	return loc
}

// Origin returns what the location is based on, such as an alloca, a global or a parameter.
// Where that cannot be told, it is some value from which the address was computed, and never nil.
func (l Location) Origin() *llvm.Value { return l.origin }

// Moved returns the location that has the offset, the size and the metadata of l, from
// another base in f, such as an input of the phi that is the base of l.
func (l Location) Moved(f *llvm.Func, base *llvm.Value) Location {
	moved := At(f, base, l.Size)
	moved.Offset, moved.access = moved.Offset+l.Offset, l.access
	return moved
}

// Covers reports whether l is sure to hold all of inner.
func (l Location) Covers(inner Location) bool {
	return l.Base == inner.Base && l.Size != UnknownSize && inner.Size != UnknownSize &&
		l.Offset <= inner.Offset && inner.Offset+inner.Size <= l.Offset+l.Size
}

// IsFixedAt reports whether the address has one value whenever control gets to b,
// by whatever way. Only then do the accesses before a join say anything of it.
func (l Location) IsFixedAt(b *llvm.Block) bool {
	def := l.Base.Block()
	return def == nil || def != b && def.Dominates(b)
}

// soleOrigin is [addr.Origin], and also looks through a few phis and selects whose inputs have one origin.
func soleOrigin(address *llvm.Value) *llvm.Value {
	first := addr.Origin(address)
	if first.Op() != llvm.Phi && first.Op() != llvm.Select {
		return first
	}
	const maxChoices, maxInputs = 4, 4
	var sole *llvm.Value
	choices := append(make([]*llvm.Value, 0, maxChoices), first)
	for next := 0; next < len(choices); next++ {
		choice := choices[next]
		if choice.NumOperands() > maxInputs {
			return first
		}
		for i, input := range choice.Operands() {
			switch origin := addr.Origin(input); {
			case choice.Op() == llvm.Select && i == 0, origin == sole, slices.Contains(choices, origin):
			case (origin.Op() == llvm.Phi || origin.Op() == llvm.Select) && len(choices) < maxChoices:
				choices = append(choices, origin)
			case sole == nil:
				sole = origin
			default:
				return first
			}
		}
	}
	return cmp.Or(sole, first)
}
