package llvm

import (
	"fmt"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/lex"
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// A constant of more than one token is first skipped, which checks its names and
// finds its end, and is then decoded. What is wrong with its types is no reason to
// stop reading: it becomes an unread constant, whose fault the verifier reports.

// A spelledConstant is the key under which a parser remembers what it has decoded.
type spelledConstant struct {
	typ  *Type
	text string
}

// decodedConstant consumes a floating-point number, or a constant of more than one token.
func (p *parser) decodedConstant(t *Type) *Value {
	start := p.Start
	p.skipConstant()
	key := spelledConstant{t, p.Since(start)}
	if p.f.mem == nil {
		return p.mod.decodeConstant(t, key.text)
	}
	c := p.constants[key]
	if c == nil {
		c = p.mod.decodeConstant(t, key.text)
		p.constants[key] = c
	}
	return p.f.own(c, t)
}

// initializer is constantValue, but leaves a list or a string to be decoded when it is asked for.
func (p *parser) initializer(t *Type) *Value {
	isAggregate := t.kind == ArrayKind || t.kind == StructKind
	if !isAggregate || lex.CloserOf(p.Tok) == lex.EOF && !p.IsWord("c") {
		return p.constantValue(t)
	}
	start := p.Start
	p.skipConstant()
	return p.mod.undecodedConstant(t, p.Since(start))
}

// undecodedConstant returns the list or the string that text spells, whose names have been checked.
func (m *Module) undecodedConstant(t *Type, text string) *Value {
	v := m.constants.newValue(OtherConst, t)
	v.name = text
	v.inside = &constant{decode: func(c *constant) {
		d := m.decodeConstant(t, text).inside
		c.kind, c.fault = d.kind, d.fault
		c.data, c.parts = d.data, d.parts
		c.hash, c.traits = d.hash, d.traits
	}}
	return v
}

// decodeConstant returns the constant of type t that text spells. With a nil
// type it must be an expression, and the result is nil if it cannot be read.
func (m *Module) decodeConstant(t *Type, text string) (v *Value) {
	bad := fault.Catch(func() { v = constantReader{m.constantParser(text, 0)}.constant(t) })
	if bad != nil && t == nil {
		return nil
	}
	if bad != nil {
		c := &constant{kind: unreadConstant, data: text, fault: bad}
		for s := range m.symbolsIn(text) {
			c.parts = append(c.parts, m.constants.global(s, ptrType))
		}
		v = m.constants.compound(OtherConst, t, c)
	}
	v.name = text
	return v
}

// A constantReader decodes a constant in one pass, and gives up at its first fault.
type constantReader struct{ *parser }

// constant consumes a constant that must have type t.
func (r constantReader) constant(t *Type) *Value {
	start, op := r.Start, OtherConst
	c, problem := new(constant), ""
	switch {
	case t == nil:
		t, problem = r.expression(nil, c)
	case r.Tok == lex.Float:
		return r.float(t)
	case lex.CloserOf(r.Tok) != lex.EOF:
		problem = r.aggregate(t, c)
	case r.AcceptWord("c"):
		problem = r.bytes(t, c)
	case r.AcceptWord("splat"):
		problem = r.splat(t, c)
	case r.AcceptWord("asm"):
		op = InlineAsm
		r.asm(c)
	case r.IsWord("blockaddress"), r.IsWord("no_cfi"), r.IsWord("dso_local_equivalent"):
		problem = r.codeAddress(t, c)
	default:
		_, problem = r.expression(t, c)
	}
	failAt(start, problem)
	return r.f.compound(op, t, c)
}

func failAt(pos int, problem string) {
	if problem != "" {
		panic(fault.At(pos, "%s", problem))
	}
}

// typed consumes a type and a constant of it.
func (r constantReader) typed() *Value {
	t := r.valueType()
	if r.atLocal() {
		r.Expected("a constant")
	}
	if v := r.simpleValue(t); v != nil {
		return v
	}
	return r.constant(t)
}

func (r constantReader) float(t *Type) *Value {
	literal := r.Text()
	bits := t.format().Bits(literal)
	if bits == nil || !t.format().Fits(literal) {
		r.Failf("%s is not exactly a value of type %s; write the nearest one in hexadecimal", fault.Excerpt(literal), t)
	}
	r.Next()
	v := t.FloatFromBits(bits)
	v.name = literal
	return v
}

func (r constantReader) bytes(t *Type, c *constant) (problem string) {
	c.kind, c.data = bytesConstant, r.string()
	if t.kind != ArrayKind || t.elem != IntType(8) || t.size != uint64(len(c.data)) {
		return fmt.Sprintf("this string has type [%d x i8], not %s", len(c.data), t.excerpt())
	}
	return ""
}

func (r constantReader) aggregate(t *Type, c *constant) (problem string) {
	kind, packed := ArrayKind, false
	switch {
	case r.atStruct():
		kind, packed = StructKind, r.Accept('<')
	case r.Tok == '<':
		kind = VectorKind
	case r.Tok != '[':
		r.Expected("a value")
	}
	if kind != t.kind || packed != t.packed || t.scalable || t.Opaque() {
		return "these brackets do not suit a constant of type " + t.excerpt()
	}
	closing := lex.CloserOf(r.Tok)
	c.kind = listConstant
	for r.Next(); r.More(len(c.parts), closing); {
		start, n := r.Start, len(c.parts)
		c.parts = append(c.parts, r.typed())
		if got, want := c.parts[n].typ, t.Elem(n); want != nil && !agree(got, want) {
			failAt(start, mismatch(fmt.Sprintf("element %d of %s", n, t.excerpt()), want, got))
		}
	}
	if packed {
		r.Expect('>')
	}
	if uint64(len(c.parts)) != t.Len() {
		return fmt.Sprintf("%s has %d elements, not %d", t.excerpt(), t.Len(), len(c.parts))
	}
	return ""
}

func (r constantReader) splat(t *Type, c *constant) (problem string) {
	if t.kind != VectorKind {
		return "a splat is a vector, not " + t.excerpt()
	}
	r.Expect('(')
	c.kind, c.parts = splatConstant, []*Value{r.typed()}
	r.Expect(')')
	return mismatch("the element of the splat", t.elem, c.parts[0].typ)
}

func (r constantReader) asm(c *constant) {
	var keywords []string
	for r.Tok == lex.Word {
		keywords = append(keywords, r.Take(lex.Word, ""))
	}
	c.kind, c.words = asmConstant, strings.Join(keywords, " ")
	c.data = r.string()
	r.Expect(',')
	c.constraints = r.string()
}

// codeAddress consumes a blockaddress, a no_cfi or a dso_local_equivalent.
func (r constantReader) codeAddress(t *Type, c *constant) (problem string) {
	start, function := r.Start, ""
	if r.IsWord("blockaddress") {
		a := readBlockAddress(&r.Lexer)
		c.kind, c.data = addressConstant, a.label
		function = a.function
	} else {
		c.kind, c.words = wrapperConstant, r.Take(lex.Word, "")
		if r.Tok != lex.Global {
			r.Expected("a function")
		}
		function = spell.Key(r.Text()[1:])
	}
	r.Next()
	s := r.mod.keyed(function)
	switch {
	case s == nil:
		return fault.Excerpt(r.Since(start)) + " needs a function of the module"
	case t.kind != PointerKind:
		return fmt.Sprintf("%s is a pointer, not %s", fault.Excerpt(r.Since(start)), t.excerpt())
	}
	c.parts = []*Value{r.f.global(s, r.opaquePointer(t.size))}
	return ""
}

// expression consumes words and a list in parentheses.
// It returns the type of the result, which must be t unless that is nil.
func (r constantReader) expression(t *Type, c *constant) (result *Type, problem string) {
	r.expressionHead(c)
	r.Expect('(')
	if c.op == GetElementPtr {
		c.elem = r.parseType()
		r.Expect(',')
	}
	for more := true; more; more = r.Accept(',') {
		if r.AcceptWord("inrange") { // as LLVM 14 places it
			c.inRange = 1 + len(c.parts)
			c.flags |= UnknownFlag
		}
		if r.Tok == lex.Int && !c.isChecked() { // the path of an extractvalue
			r.passThrough(r.Start, "a constant with a path")
		}
		c.parts = append(c.parts, r.typed())
	}
	result = t
	if c.op.IsCast() {
		r.ExpectWord("to")
		result = r.valueType()
	}
	r.Expect(')')
	if result, problem = r.resultOf(c, result); problem != "" || t == nil {
		return result, problem
	}
	return result, mismatch("the result of this "+c.op.String(), t, result)
}

func (r constantReader) expressionHead(c *constant) {
	c.kind = exprConstant
	if r.Tok != lex.Word {
		r.Expected("a value")
	}
	var words []string
	switch c.op = opcode(r.Text()); {
	case r.IsWord("ptrauth"):
		words = append(words, r.Text())
	case c.op == 0:
		r.passThrough(r.Start, "a constant of a later LLVM")
	}
	for r.Next(); r.Tok == lex.Word; {
		start, flag := r.Start, flagNamed(r.Text())
		if r.IsWord("inrange") {
			r.SkipAttr()
		} else {
			r.Next()
		}
		if c.flags |= flag; flag == UnknownFlag {
			words = append(words, r.Since(start))
		}
	}
	c.words = strings.Join(words, " ")
}
