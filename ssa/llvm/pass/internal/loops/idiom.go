package loops

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/idom-go/idom/cfg"
	"github.com/idom-go/idom/dom/loop"
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/analysis"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
	"github.com/idom-go/idom/ssa/llvm/internal/libc"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// Idiom turns a store that fills or copies an array, element by element, into one call before its loop.
//
//	for (i = 0; i < n; i++)   ⇒   memset(a, 0, n * sizeof *a);
//	  a[i] = 0;
//
// Every iteration makes the store and none can stop halfway, so the same bytes are written. Nothing
// else in the loop touches them or writes their source, so none can tell that they are written early.
func Idiom(c *work.Context) {
	if c.Module.TypedPointers() {
		return
	}
	for _, l := range naturalLoops(c) {
		if !hasStoreOf(c, l, func(x *llvm.Value) bool { return x.Op() == llvm.Load || analysis.IsInvariant(l, x) }) {
			continue
		}
		k, _ := NewCounted(c, l)
		if k == nil {
			continue
		}
		replaced := false
		for _, v := range k.Accesses {
			if v.Op() == llvm.Store && k.AlwaysRuns(v) && k.replaceStore(v) {
				c.Erase(v)
				c.Count(work.LoopIdiomFound)
				replaced = true
			}
		}
		if replaced {
			deleteIfIdle(c, l)
		}
	}
}

// hasStoreOf spares most loops a closer look.
func hasStoreOf(c *work.Context, l *loop.Loop, accept func(stored *llvm.Value) bool) bool {
	if !l.Exists() || len(l.Children()) > 0 {
		return false
	}
	return slices.ContainsFunc(l.Blocks(), func(id cfg.Block) bool {
		for v := c.F.Block(id).First(); v != nil; v = v.Next() {
			if v.Op() == llvm.Store && !analysis.IsInvariant(l, v.Operand(1)) && accept(v.Operand(0)) {
				return true
			}
		}
		return false
	})
}

// replaceStore reports whether it has inserted a call that does all the work of a store.
func (k *Counted) replaceStore(store *llvm.Value) bool {
	to, ok := k.StreamOf(store)
	value, layout := store.Operand(0), k.Module.Layout()
	isDense := ok && max(to.Stride, -to.Stride) == to.Size && layout.Bits(value.Type()) == 8*uint64(to.Size)
	if !isDense || !layout.IsIntegral(value.Type()) || store.HasMetadata("nontemporal") {
		return false
	}
	if filler := k.fillerOf(value); filler != nil {
		return k.IsUndisturbed(store, true, store) && k.transfer(intrinsic.Memset, store, to, func(llvm.Builder) *llvm.Value { return filler })
	}
	// A field such as an i1 does not carry all the bits of its bytes.
	if value.Op() != llvm.Load || analysis.IsInvariant(k.Loop, value) || effects.IsAggregate(value.Type()) {
		return false
	}
	from, ok := k.StreamOf(value)
	if !ok || from.Stride != to.Stride || from.Start.Width() != to.Start.Width() || !k.IsUndisturbed(value, false, store) {
		return false
	}
	name := intrinsic.Memcpy
	if k.Aliases().MayAlias(k.Ever(store), k.Ever(value)) {
		// A loop does what memmove does if it reads ahead of its writes. Its load would then see the bytes moved.
		ahead, isKnown := from.Start.Minus(to.Start).Constant()
		if name = intrinsic.Memmove; !isKnown || ahead == 0 || ahead > 0 != (to.Stride > 0) || !effects.HasOneUse(value) {
			return false
		}
	}
	source := func(b llvm.Builder) *llvm.Value { return k.Lowest(from).Build(b) }
	return k.IsUndisturbed(store, true, store, value) && k.transfer(name, store, to, source)
}

// fillerOf returns the byte that an invariant repeats, or nil.
func (k *Counted) fillerOf(v *llvm.Value) *llvm.Value {
	i8 := llvm.IntType(8)
	bits := cmp.Or(v.BigInt(), v.FloatBits())
	switch {
	case v.Type() == i8 && analysis.IsInvariant(k.Loop, v) && !v.CanTrap():
		return v
	case v.Op() == llvm.Zero, v.Op() == llvm.Null && v.Type().AddrSpace() == 0:
		return k.F.Zero(i8)
	case bits == nil || v.Type().Bits() > 128:
		return nil
	}
	all := bits.FillBytes(make([]byte, v.Type().Bits()/8))
	if bytes.Count(all, all[:1]) != len(all) {
		return nil
	}
	return k.F.Int(i8, uint64(all[0]))
}

func (k *Counted) transfer(name string, store *llvm.Value, to Stream, source func(llvm.Builder) *llvm.Value) bool {
	if !libc.MayIntroduce(k.F, name) || k.Preheader() == nil {
		return false
	}
	b := llvm.AtEnd(k.Preheader()).WithLocation(store.Metadata("dbg"))
	target, from := k.Lowest(to).Build(b), source(b)
	size := k.Backedges.Resized(to.Start.Width()).Offset(1).Scaled(to.Size).Build(b)
	types := []*llvm.Type{target.Type(), from.Type(), size.Type()}
	aligns := []llvm.AttrList{{llvm.IntAttr("align", effects.AlignOf(store))}}
	if name == intrinsic.Memset {
		types = slices.Delete(types, 1, 2)
	} else {
		aligns = append(aligns, llvm.AttrList{llvm.IntAttr("align", effects.AlignOf(store.Operand(0)))})
	}
	site := k.Module.Intrinsic(name, types...).CallSite(target, from, size, k.F.Bool(false))
	site.ParamAttrs = aligns
	b.CallWith(site)
	return true
}
