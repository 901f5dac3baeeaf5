package llvm

import (
	"strconv"

	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// appendConstant appends a constant as its input spelled it, or else as LLVM would.
func appendConstant(b []byte, v *Value) []byte {
	if v.name != "" {
		return append(b, v.name...)
	}
	return appendAfresh(b, v)
}

// appendAfresh ignores how a constant was spelt, and so writes equal ones alike.
func appendAfresh(b []byte, v *Value) []byte {
	switch {
	case v.sym != nil:
		return append(b, v.sym.spelling...)
	case v.isFloatLiteral():
		return append(b, v.typ.format().Literal(v.FloatBits())...)
	case v.inside != nil:
		return v.data().appendText(b, v.typ)
	case v.op == OtherConst:
		return append(b, "none"...)
	case v.op != ConstInt:
		return append(b, v.op.String()...)
	case v.typ == boolType:
		return strconv.AppendBool(b, v.bits != 0)
	case v.bits < 10 && v.typ.size > 4: // as most are
		return append(b, byte('0'+v.bits))
	}
	signed, _ := v.Int64()
	return strconv.AppendInt(b, signed, 10)
}

func appendTypedConstant(b []byte, v *Value) []byte {
	return appendAfresh(append(append(b, v.typ.text...), ' '), v)
}

func (c *constant) appendText(b []byte, t *Type) []byte {
	switch c.kind {
	case wideConstant:
		return c.number.Append(b, 10)
	case bytesConstant:
		return append(append(b, 'c'), spell.Quote(c.data)...)
	case listConstant, splatConstant:
		return c.appendAggregate(b, t)
	case exprConstant:
		return c.appendExpression(b, t)
	case wrapperConstant:
		return appendConstant(append(b, c.words+" "...), c.parts[0])
	case addressConstant:
		return append(b, "blockaddress("+c.parts[0].sym.spelling+", %"+spell.FromKey(c.data)+")"...)
	case asmConstant:
		b = appendWord(append(b, "asm "...), c.words)
		return append(b, spell.Quote(c.data)+", "+spell.Quote(c.constraints)...)
	case stringConstant:
		return append(append(b, '!'), spell.Quote(c.data)...)
	case undeclaredConstant:
		return append(append(b, '@'), spell.Name(c.data)...)
	}
	return append(b, c.data...)
}

// appendWord appends a word and a space, unless the word is empty.
func appendWord(b []byte, word string) []byte {
	if word == "" {
		return b
	}
	return append(append(b, word...), ' ')
}

// longestSpeltSplat is the most elements for which a splat is written as a list, the only form that older LLVMs read.
const longestSpeltSplat = 1 << 16

func (c *constant) appendAggregate(b []byte, t *Type) []byte {
	if c.kind == splatConstant && (t.scalable || t.size > longestSpeltSplat) {
		return append(appendTypedConstant(append(b, "splat ("...), c.parts[0]), ')')
	}
	opening, closing := t.brackets()
	b = append(b, opening...)
	for i := range int(t.Len()) {
		if i > 0 {
			b = append(b, ", "...)
		}
		b = appendTypedConstant(b, c.parts[min(i, len(c.parts)-1)])
	}
	return append(b, closing...)
}

// brackets returns what encloses the elements of a constant of type t.
func (t *Type) brackets() (opening, closing string) {
	switch {
	case t.kind == ArrayKind:
		return "[", "]"
	case t.kind == VectorKind:
		return "<", ">"
	}
	return structBrackets(len(t.fields), t.packed)
}

func (c *constant) appendExpression(b []byte, t *Type) []byte {
	if c.op != 0 {
		b = appendWord(b, c.op.String())
	}
	b = append(appendWord(appendWord(b, c.flags.String()), c.words), '(')
	if c.elem != nil {
		b = append(b, c.elem.text+", "...)
	}
	for i, part := range c.parts {
		if i > 0 {
			b = append(b, ", "...)
		}
		if i+1 == c.inRange {
			b = append(b, "inrange "...)
		}
		b = appendTypedConstant(b, part)
	}
	if c.op.IsCast() {
		b = append(b, " to "+t.text...)
	}
	return append(b, ')')
}
