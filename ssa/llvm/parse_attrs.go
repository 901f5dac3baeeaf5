package llvm

import (
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/attr"
	"github.com/idom-go/idom/ssa/llvm/internal/lex"
)

// attrSummary consumes one function attribute and returns what it says.
func attrSummary(l *lex.Lexer) Attrs {
	word := l.Text()
	if word == "memory" {
		return memoryEffects(l)
	}
	l.SkipAttr()
	if strings.HasPrefix(word, `"`) {
		return Attrs(attr.OfString(strings.Trim(word, `"`)))
	}
	return Attrs(attr.Named(word).Says)
}

func memoryEffects(l *lex.Lexer) Attrs {
	l.Next()
	l.Expect('(')
	says := attr.MemoryNone
	for n := 0; l.More(n, ')'); n++ {
		location := ""
		if l.Tok == lex.Label {
			location = strings.TrimSuffix(l.Take(lex.Label, ""), ":")
		} else if l.Peek().Tok == ':' {
			location = l.Take(lex.Word, "a kind of memory")
			l.Next()
		}
		says = says.Allowing(location, l.Take(lex.Word, "a kind of access"))
	}
	return Attrs(says)
}
