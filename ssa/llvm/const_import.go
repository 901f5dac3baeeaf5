package llvm

import "github.com/idom-go/idom/ssa/llvm/internal/lex"

// importConst returns f's own copy of a constant of another module.
func (f *Func) importConst(c *Value) *Value {
	requiref(!hasNames(c.text) && !hasNames(c.typ.text), "the operand names something in another module: %s", c)
	return f.constant(c.op, f.mod.constantParser(c.typ.text, 0).parseType(), c.bits, c.text)
}

// hasNames reports whether some text names a symbol, a type or metadata. What a string holds is no name.
func hasNames(text string) bool {
	for l := lex.At(text, 0); l.Tok != lex.EOF; l.Next() {
		switch l.Tok {
		case lex.Global, lex.Local, lex.LocalID, lex.MetaName, lex.MetaID:
			return true
		}
	}
	return false
}
