package scalar

import (
	"slices"
	"sync"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/libc"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// InferAttrs gives the declarations of the C library the attributes that C promises.
//
//	declare i64 @strlen(ptr)   ⇒   declare i64 @strlen(ptr nocapture readonly)
//	                               nounwind willreturn memory(argmem: read)
//
// The attributes of a declaration hold for all its calls. So one function that was compiled
// with -fno-builtin is enough to leave it alone.
func InferAttrs(c *work.Context) {
	symbols := c.Module.Symbols()
	dialect := sync.OnceValue(c.Module.Dialect)
	freestanding := sync.OnceValue(func() []*llvm.Symbol {
		return slices.DeleteFunc(slices.Clone(symbols), func(s *llvm.Symbol) bool {
			return s.Kind() != llvm.Function || !libc.ForbidsAny(s)
		})
	})
	for _, s := range symbols {
		f := libc.Declared(s)
		forbids := func(g *llvm.Symbol) bool { return libc.Forbids(g, f.Name) }
		if f == nil || slices.ContainsFunc(freestanding(), forbids) {
			continue
		}
		describeParams(c, s, f)
		if f.Effect == libc.AnyEffect || s.Attrs().Has(llvm.NoReturn) {
			continue
		}
		attrs := withWords(c, s.FuncAttrs(), "nounwind", "willreturn")
		if f.Effect == libc.ReadsArgs || f.Effect == libc.WritesArgs {
			attrs = withArgMemory(c, attrs, s, f.Effect == libc.ReadsArgs, dialect())
		}
		if !slices.Equal(attrs, s.FuncAttrs()) {
			s.SetFuncAttrs(attrs)
		}
		if f.Effect == libc.Allocates && !s.ResultAttrs().Has("noalias") {
			s.SetResultAttrs(withWords(c, s.ResultAttrs(), "noalias"))
		}
	}
}

func describeParams(c *work.Context, s *llvm.Symbol, f *libc.Function) {
	for i, t := range s.Type().Fields() {
		if t.Kind() != llvm.PointerKind {
			continue
		}
		attrs := s.ParamAttrs(i)
		if !f.Keeps(i) && !attrs.Has("captures") {
			attrs = withWords(c, attrs, "nocapture") // which every LLVM reads
		}
		saysOther := slices.ContainsFunc([]string{"readnone", "writeonly", "writable", "inalloca"}, attrs.Has)
		if f.OnlyReads(i) && !saysOther {
			attrs = withWords(c, attrs, "readonly")
		}
		if len(attrs) > len(s.ParamAttrs(i)) {
			s.SetParamAttrs(i, attrs)
		}
	}
}

func withWords(c *work.Context, attrs llvm.AttrList, words ...string) llvm.AttrList {
	for _, word := range words {
		if !attrs.Has(word) {
			attrs = attrs.With(llvm.Attr(word))
			c.Count(work.AttrInferred)
		}
	}
	return attrs
}

// withArgMemory says that a function touches only what its arguments point to, unless it says something else already.
func withArgMemory(c *work.Context, attrs llvm.AttrList, s *llvm.Symbol, reads bool, d llvm.Dialect) llvm.AttrList {
	says := s.Attrs()
	saysOther := says&(llvm.NoRead|llvm.ArgMemOnly) != 0 || says.Has(llvm.NoWrite) && !reads
	if saysOther || attrs.Has("inaccessiblememonly") || attrs.Has("inaccessiblemem_or_argmemonly") {
		return attrs
	}
	words, access := []string{"argmemonly"}, "argmem: readwrite"
	if reads {
		words, access = append(words, "readonly"), "argmem: read"
	}
	if d < llvm.DialectLLVM16 {
		return withWords(c, attrs, words...)
	}
	c.Count(work.AttrInferred)
	return attrs.Without("memory", "readonly").With(llvm.Attribute{Name: "memory", Value: access})
}
