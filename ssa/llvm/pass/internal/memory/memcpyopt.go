package memory

import (
	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
	"github.com/idom-go/idom/ssa/llvm/memory"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/effects"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// MemCpyOpt makes a copy skip the temporary that its source was copied or filled
// into, which often leaves that dead. It also removes copies of nothing.
//
//	memcpy(tmp, a, n)   ⇒   memcpy(tmp, a, n)
//	memcpy(b, tmp, n)       memcpy(b, a, n)
//
// Nothing between the two may write a or tmp, and the first copy must cover all that the second
// reads.
func MemCpyOpt(c *work.Context) {
	c.RemoveUnreachable()
	var aliases *memory.Aliases
	for _, v := range c.IntrinsicCalls(intrinsic.IsCopy) {
		if !memory.IsTransfer(v) {
			continue
		}
		if aliases == nil {
			aliases = memory.NewAliases(c.F)
		}
		if shorten(c, aliases, v) {
			v.Erase()
			c.Count(work.CopyForwarded)
		}
	}
	if aliases != nil {
		pauseIfLarge(c)
	}
}

// shorten reports whether copy can go, once it has inserted what takes its place.
func shorten(c *work.Context, aliases *memory.Aliases, copy *llvm.Value) bool {
	ssa, source := memory.Of(c.F), memory.Transferred(copy, 1)
	writer := ssa.WriterOf(aliases, source, ssa.Before(copy))
	def, alloca := writer.Def, source.Origin()
	switch {
	case def == nil:
		return writer.Phi == nil && effects.IsEntryAlloca(alloca)
	case def.Intrinsic() == intrinsic.LifetimeStart:
		return def.NumArgs() == 1 && def.Arg(0) == alloca
	case !memory.IsTransfer(def) || !memory.Transferred(def, 0).Covers(source) || c.Module.TypedPointers():
		return false
	}
	to, size := copy.Arg(0), copy.Arg(2)
	b := llvm.Before(copy)
	attrs := []llvm.AttrList{alignedTo(alignOfArg(copy.CallSite(), 0, 0)), nil}
	if def.Intrinsic() == intrinsic.Memset {
		memset := c.Module.Intrinsic(intrinsic.Memset, to.Type(), size.Type())
		site := memset.CallSite(to, def.Arg(1), size, c.F.Bool(false))
		site.ParamAttrs = attrs
		b.CallWith(site)
		return true
	}
	// The first copy's source must be as it was then. Its metadata is about that moment only.
	offset, from := source.Offset-memory.Transferred(def, 0).Offset, def.Arg(1)
	original := memory.At(c.F, from, source.Size)
	original.Offset += offset
	if ssa.WriterOf(aliases, original, ssa.Before(copy)) != ssa.WriterOf(aliases, original, ssa.Before(def)) {
		return false
	}
	name := intrinsic.Memcpy
	target := memory.At(c.F, to, source.Size)
	if target.Covers(original) {
		return true
	}
	if aliases.MayAlias(target, original) {
		// This may be the C library's own memmove, which must not come to call itself.
		if own := c.F.Symbol().FuncAttrs(); own.Has("no-builtins") || own.Has("no-builtin-memmove") {
			return false
		}
		name = intrinsic.Memmove
	}
	if offset != 0 {
		from = b.GEP(llvm.IntType(8), from, llvm.IntType(c.Module.Layout().IndexBits(from.Type())).Int(offset))
	}
	site := c.Module.Intrinsic(name, to.Type(), from.Type(), size.Type()).CallSite(to, from, size, c.F.Bool(false))
	attrs[1] = alignedTo(alignOfArg(def.CallSite(), 1, offset))
	site.ParamAttrs = attrs
	b.CallWith(site)
	return true
}
