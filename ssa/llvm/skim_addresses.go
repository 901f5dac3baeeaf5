package llvm

import (
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/lex"
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// readBlockAddress reads a blockaddress, and stops on its closing parenthesis.
func readBlockAddress(l *lex.Lexer) (a blockAddress) {
	l.Next()
	l.Expect('(')
	a.function = spell.Key(l.Take(lex.Global, "a function")[1:])
	l.Expect(',')
	if l.Tok != lex.Local && l.Tok != lex.LocalID {
		l.Expected("a label")
	}
	a.label, a.span = spell.Key(l.Text()[1:]), span{l.Start, l.End}
	l.Next()
	if l.Tok != ')' {
		l.Expected("')'")
	}
	return a
}

// findBlockAddresses tells each definition which of its blocks are named.
func (m *Module) findBlockAddresses() {
	search := func(start, end int) {
		if !strings.Contains(m.src[start:end], "blockaddress") {
			return
		}
		for l := lex.At(m.src[:end], start); l.Tok != lex.EOF; l.Next() {
			if l.IsWord("blockaddress") {
				m.noteBlockAddress(readBlockAddress(&l))
			}
		}
	}
	pos := 0
	for _, def := range m.defs {
		search(pos, def.end)
		pos = def.end
	}
	search(pos, len(m.src))
}

func (m *Module) noteBlockAddress(a blockAddress) {
	sym := m.symbols[a.function]
	if sym == nil || sym.body == 0 {
		panic(fault.At(a.start, "blockaddress of @%s, which has no body in this module", fault.Excerpt(a.function)))
	}
	sym.taken = append(sym.taken, a)
	m.numberedAddresses = m.numberedAddresses || spell.IsNumber(a.label)
}
