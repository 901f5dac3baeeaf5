package llvm

import (
	"strings"
	"unsafe"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/lex"
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// reread parses the text of a constant again, and reports whether it could.
// Nothing has checked the types inside it.
func (v *Value) reread(parse func(p *parser)) bool {
	return v.op == OtherConst && v.fn.mod != nil && fault.Catch(func() { parse(v.fn.mod.constantParser(v.text, 0)) }) == nil
}

// Bytes returns the contents of a constant array of i8 that is written as a string.
func (v *Value) Bytes() (data string, ok bool) {
	if v.op != OtherConst || v.typ.kind != ArrayKind || v.text[0] != 'c' {
		return "", false
	}
	l := lex.At(v.text, len("c"))
	if l.Tok != lex.String { // an expression of a later LLVM, or a mistake
		return "", false
	}
	return spell.Unquote(l.Text()), true
}

// Elem returns element i of a constant struct, array or vector, however that is
// written. It returns nil for any other value, and if there is no such element.
func (v *Value) Elem(i int) *Value {
	t := v.typ.Elem(i)
	if t == nil || i < 0 || uint64(i) >= v.typ.Len() {
		return nil
	}
	switch v.op {
	case Zero:
		return t.Zero()
	case Undef:
		return t.Undef()
	case Poison:
		return t.Poison()
	case OtherConst:
		elems := v.elems()
		switch {
		case elems.isString && i < len(elems.bytes) && t == IntType(8):
			return t.Int(int64(elems.bytes[i]))
		case elems.isSplat:
			i = 0
		}
		if i < len(elems.values) && agree(elems.values[i].typ, t) {
			return elems.values[i]
		}
	}
	return nil
}

// elements is the inside of a constant aggregate.
type elements struct {
	values            []*Value
	bytes             string
	isString, isSplat bool
}

// elems keeps what it has decoded of a large constant, which may be asked for each of its elements.
func (v *Value) elems() *elements {
	const large = 64
	type place struct {
		text *byte
		typ  *Type
	}
	key := place{unsafe.StringData(v.text), v.typ}
	if len(v.text) < large {
		return v.decodeElems()
	}
	known, ok := v.fn.mod.elements.Load(key)
	if !ok {
		known, _ = v.fn.mod.elements.LoadOrStore(key, v.decodeElems())
	}
	return known.(*elements)
}

func (v *Value) decodeElems() *elements {
	e := new(elements)
	e.bytes, e.isString = v.Bytes()
	if !e.isString && !v.reread(func(p *parser) { p.elements(v.typ, e) }) {
		e.values = nil
	}
	return e
}

func (p *parser) elements(t *Type, e *elements) {
	e.isSplat = p.AcceptWord("splat")
	if p.atStruct() {
		p.Accept('<')
	}
	closing := lex.CloserOf(p.Tok)
	if closing == lex.EOF {
		p.Expected("the elements of " + t.text)
	}
	p.Next()
	for n := 0; p.More(n, closing); n++ {
		e.values = append(e.values, p.typedConstant())
	}
}

// Asm returns what [Module.Asm] made inline assembly from.
func (v *Value) Asm() (code, constraints string, keywords []string) {
	require(v.op == InlineAsm, "Asm: not inline assembly")
	p := v.fn.mod.constantParser(v.text, len("asm"))
	for p.Tok == lex.Word {
		keywords = append(keywords, p.Take(lex.Word, ""))
	}
	code = p.string()
	p.Expect(',')
	return code, p.string(), keywords
}

// BlockAddress returns the function and the block that a blockaddress names, and
// nil twice for any other value. The block alone is nil if its function cannot be
// read, or in a function pass if that is not the function of v.
func (v *Value) BlockAddress() (s *Symbol, b *Block) {
	var a blockAddress
	if v.text[:spell.EndOfName(v.text, 0)] != "blockaddress" || !v.reread(func(p *parser) { a = readBlockAddress(&p.Lexer) }) {
		return nil, nil
	}
	m, f := v.fn.mod, v.fn
	s = m.keyed(a.function)
	if s == nil {
		return nil, nil
	}
	if s != f.sym {
		if m.concurrent {
			return s, nil
		}
		f = s.Func()
	}
	if f == nil {
		return s, nil
	}
	return s, f.takenBlocks[a.label]
}

// exprOp returns the opcode of a constant expression, or zero.
func (v *Value) exprOp() Op {
	if v.op != OtherConst || lex.ByteClass[v.text[0]] != lex.Letter {
		return 0
	}
	return opcode(v.text[:spell.EndOfName(v.text, 0)])
}

// Expr returns a constant getelementptr, cast or binary operator as an instruction
// that is in no block, whose Op, Operands, Flags and ElemType can be read. It
// returns nil for any other value. An inrange shows as [UnknownFlag].
func (v *Value) Expr() *Value {
	op := v.exprOp()
	if op != GetElementPtr && !op.IsCast() && !op.IsBinary() {
		return nil
	}
	expr := v.fn.mod.constants.newValue(op, v.typ)
	if !v.reread(func(p *parser) { p.expression(expr) }) {
		return nil
	}
	return expr
}

func (p *parser) expression(v *Value) {
	for p.Next(); p.Tok == lex.Word; {
		v.flags |= flagNamed(p.Text())
		if p.IsWord("inrange") {
			p.SkipAttr()
		} else {
			p.Next()
		}
	}
	p.Expect('(')
	if v.op == GetElementPtr {
		v.elem = p.parseType()
		p.Expect(',')
	}
	var operands []*Value
	for more := true; more; more = p.Accept(',') {
		if p.AcceptWord("inrange") { // as LLVM 14 places it
			v.flags |= UnknownFlag
		}
		operands = append(operands, p.typedConstant())
	}
	switch {
	case v.op.IsCast() && len(operands) == 1:
		p.ExpectWord("to")
		v.typ = p.valueType()
	case v.op == GetElementPtr:
		t, problem := p.addressOf(v.elem, operands[0], operands[1:])
		if problem != "" {
			p.Failf("%s", problem)
		}
		v.typ = t
	case v.op.IsCast() || len(operands) != 2:
		p.Expected("another number of operands")
	default:
		v.typ = operands[0].typ
	}
	p.Expect(')')
	v.operands = int32(len(operands))
	for i, c := range operands {
		v.slots = append(v.slots, use{val: c, user: v, index: int32(i)})
	}
}

// CanTrap reports whether v is a constant expression that divides. LLVM 14 has
// those, and they must not be evaluated on a new path.
func (v *Value) CanTrap() (divides bool) {
	if v.op != OtherConst || !strings.Contains(v.text, "div") && !strings.Contains(v.text, "rem") {
		return false
	}
	for l := lex.At(v.text, 0); l.Tok != lex.EOF && !divides; l.Next() {
		divides = l.Tok == lex.Word && UDiv <= opcode(l.Text()) && opcode(l.Text()) <= SRem
	}
	return divides
}
