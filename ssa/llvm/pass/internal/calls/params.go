package calls

import (
	"slices"
	"strings"

	"github.com/idom-go/idom/ssa/llvm"
	"github.com/idom-go/idom/ssa/llvm/internal/intrinsic"
	"github.com/idom-go/idom/ssa/llvm/pass/internal/work"
)

// maxParams bounds the edits of one function's attributes, each of which copies all of them.
const maxParams = 64

// inferParamAttrs says of each pointer parameter whether the function keeps it, and whether it writes through it.
func inferParamAttrs(c *work.Context, facts *Facts) {
	sym := c.F.Symbol()
	for i, param := range c.F.Params() {
		if param.Type().Kind() != llvm.PointerKind || i >= maxParams {
			continue
		}
		u := work.Scratch[tracer](c).usageOf(c.F, param)
		attrs := sym.ParamAttrs(i)
		if u&captured != 0 || slices.ContainsFunc(attrs, isPassedSpecially) || attrs.Has("returned") {
			continue
		}
		var more llvm.AttrList
		switch {
		case attrs.Has("captures"), attrs.Has("nocapture"):
		case facts.hasCaptures && u&compared != 0:
			more = append(more, llvm.Attribute{Name: "captures", Value: "address"})
		case facts.hasCaptures:
			more = append(more, llvm.Attribute{Name: "captures", Value: "none"})
		case u&compared == 0:
			more = append(more, llvm.Attr("nocapture"))
		}
		if u&written == 0 && !slices.ContainsFunc(accessWords, attrs.Has) && !isOnlyToWrite(sym) {
			more = append(more, llvm.Attr("readonly"))
		}
		if len(more) > 0 {
			sym.SetParamAttrs(i, attrs.With(more...))
			c.CountMany(work.AttrInferred, len(more))
		}
	}
}

// isOnlyToWrite reports whether a function says of some memory that it only writes it. A read of that
// gives poison, and would be undefined if the writes were ruled out too.
func isOnlyToWrite(s *llvm.Symbol) bool {
	stated, _ := s.FuncAttrs().Get("memory")
	return s.FuncAttrs().Has("writeonly") || strings.Contains(strings.ReplaceAll(stated.Value, "readwrite", ""), "write")
}

// accessWords are the attributes that readonly would repeat or contradict.
var accessWords = []string{"readonly", "readnone", "writeonly", "writable", "initializes", "sret"}

// showsCaptures reports whether s is an intrinsic as LLVM 21 and later declare it. Every LLVM reads nocapture.
func showsCaptures(s *llvm.Symbol) bool {
	if s.Kind() != llvm.Function || !s.IsDeclaration() || !intrinsic.Is(s.Name()) {
		return false
	}
	return s.ParamAttrs(0).Has("captures") || s.ParamAttrs(1).Has("captures")
}
