package llvm

import (
	"cmp"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/lex"
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// All text inside the package keeps the first spelling of each symbol and type.
// The functions here put the present names in, on the way out.

// appendWithTypeNames appends text, in which each name with a % is that of a type
// or is in a blockaddress, with the present names of the types. seen may be nil.
func (m *Module) appendWithTypeNames(dst []byte, text string, seen func(key string)) []byte {
	copied := 0
	fault.Catch(func() { // what cannot be read stays
		for l := lex.At(text, 0); l.Tok != lex.EOF; l.Next() {
			if l.IsWord("blockaddress") {
				readBlockAddress(&l)
			}
			if l.Tok != lex.Local && l.Tok != lex.LocalID {
				continue
			}
			key := spell.Key(l.Text()[1:])
			if seen != nil {
				seen(key)
			}
			if name, renamed := m.typeNames[key]; renamed {
				dst, copied = append(append(dst, text[copied:l.Start]...), name...), l.End
			}
		}
	})
	return append(dst, text[copied:]...)
}

// display returns a type or a constant with the present names of types and symbols.
func (m *Module) display(text string) string {
	if m == nil {
		return text
	}
	if m.typeNames != nil {
		text = string(m.appendWithTypeNames(nil, text, nil))
	}
	return m.withSymbolNames(text, nil)
}

// withSymbolNames returns text with the present names of symbols, and their new numbers.
func (m *Module) withSymbolNames(text string, numbers map[*Symbol]string) string {
	if !m.hasRenames.Load() && numbers == nil {
		return text
	}
	var out []byte
	copied := 0
	for start, end := range lex.Globals(text) {
		if numbers != nil && !m.hasRenames.Load() && !spell.IsDigit(text[start+1]) {
			continue
		}
		if s := m.spelled(text[start:end]); s != nil && (s.renamed != "" || numbers[s] != "") {
			out, copied = append(append(out, text[copied:start]...), cmp.Or(s.renamed, numbers[s])...), end
		}
	}
	if out == nil {
		return text
	}
	return string(append(out, text[copied:]...))
}
