package llvm

import (
	"fmt"
	"math/big"
	"strings"
)

// maxDigits limits an integer literal, whose conversion takes quadratic time.
const maxDigits = 100_000

// valueType parses the type of an operand or a result.
func (p *parser) valueType() *Type {
	start := p.start
	t := p.parseType()
	if t.kind == VoidKind || t.kind == FuncKind {
		panic(faultf(start, "a value cannot have type %s", excerpt(t.text)))
	}
	return t
}

// typedOperand parses a type and a value as the next operand, and returns the type.
func (p *parser) typedOperand() *Type {
	start := p.start
	t := p.valueType()
	if t == labelType || t == metadataType {
		panic(faultf(start, "this operand cannot have type %s", t))
	}
	p.operand(t)
	return t
}

// operand parses a value of type t as the next operand.
func (p *parser) operand(t *Type) *Value {
	start := p.start
	v := p.value(t)
	p.addOperand(v, start)
	return v
}

// addOperand records v, whose text runs from start to the last token consumed.
func (p *parser) addOperand(v *Value, start int) {
	p.operands = append(p.operands, operand{v, int32(start - p.instrStart), int32(p.prevEnd - p.instrStart)})
}

func (p *parser) labelOperand() {
	p.expectWord("label")
	p.operand(labelType)
}

func (p *parser) value(t *Type) *Value {
	switch {
	case p.atLocal():
		return p.local(t)
	case t == amxType: // no call may take such a constant, so no pass may forward it
		p.passThrough(p.start, "a constant of type x86_amx")
	case t == labelType:
		p.expected("a label")
	case p.tok == tokInt:
		return p.integer(t)
	case p.tok == tokGlobal:
		return p.global(t)
	case p.tok == tokFloat:
		p.requireKind(t, FloatKind)
	case p.tok == tokWord:
		if c := p.namedConstant(t); c != nil {
			p.next()
			return c
		}
	case closerOf(p.tok) != tokEOF && t.kind != ArrayKind && t.kind != VectorKind:
		p.requireKind(t, StructKind)
	}
	start, op := p.start, OtherConst
	if p.isWord("asm") {
		op = InlineAsm
	}
	p.skipConstant()
	return p.f.constant(op, t, 0, p.since(start))
}

func (p *parser) requireKind(t *Type, kind TypeKind) {
	if t.kind != kind {
		p.expected("a value of type " + excerpt(t.text))
	}
}

// namedConstant returns the constant that the current word is, or nil.
func (p *parser) namedConstant(t *Type) *Value {
	switch word := p.text(); word {
	case "true", "false":
		if t != boolType {
			p.expected("a value of type " + excerpt(t.text))
		}
		return p.f.Bool(word == "true")
	case "null":
		p.requireKind(t, PointerKind)
		return p.f.Zero(t)
	case "none":
		p.requireKind(t, TokenKind)
		return p.f.Zero(t)
	case "zeroinitializer":
		return p.f.Zero(t)
	case "undef":
		return p.f.Undef(t)
	case "poison":
		return p.f.constant(Poison, t, 0, word)
	default:
		if isHexInt(word) {
			return p.longInteger(t, word[3:], 16)
		}
	}
	return nil
}

func isHexInt(word string) bool {
	return strings.HasPrefix(word, "u0x") || strings.HasPrefix(word, "s0x")
}

func (p *parser) integer(t *Type) (c *Value) {
	p.requireKind(t, IntKind)
	if t.size > 64 || p.num == tooBig {
		c = p.longInteger(t, p.text(), 10)
	} else if p.src[p.start] == '-' {
		c = p.f.Int(t, -p.num)
	} else if p.num>>(t.size-1) == 0 && t != boolType {
		c = p.f.constant(ConstInt, t, p.num, p.text()) // the usual case, spelled as Int would
	} else {
		c = p.f.Int(t, p.num)
	}
	p.next()
	return c
}

func (p *parser) longInteger(t *Type, digits string, base int) *Value {
	p.requireKind(t, IntKind)
	if len(digits) > maxDigits {
		p.passThrough(p.start, fmt.Sprintf("an integer of more than %d digits", maxDigits))
	}
	x, ok := new(big.Int).SetString(digits, base)
	if !ok {
		p.expected("an integer")
	}
	if p.src[p.start] == 's' && x.Sign() > 0 { // the highest bit that is set is the sign
		x.Sub(x, powerOfTwo(x.BitLen()))
	}
	return p.f.BigInt(t, x)
}

func (p *parser) global(t *Type) *Value {
	p.requireKind(t, PointerKind)
	sym, serial := p.symbol(), uint64(0)
	if sym != nil {
		serial = sym.serial
	}
	v := p.f.constant(Global, t, serial, p.text())
	v.sym = sym
	if sym != nil {
		v.elem, v.align = sym.holds, sym.align
	}
	p.next()
	return v
}

// symbol returns the global under the cursor. It is nil for an intrinsic that
// is used without a declaration, as LLVM 19 allows.
func (r *reader) symbol() *symbol {
	key := nameKey(r.text()[1:])
	sym := r.mod.symbols[key]
	if sym == nil && !strings.HasPrefix(key, "llvm.") {
		r.failf("undefined global %s", excerpt(r.text()))
	}
	return sym
}

// checkReference makes sure that a global or a metadata node under the cursor exists.
func (r *reader) checkReference() {
	switch {
	case r.skimming:
		if r.tok == tokGlobal || r.tok == tokMetaID {
			r.unchecked = append(r.unchecked, r.start)
		}
	case r.tok == tokGlobal:
		r.symbol()
	case r.tok == tokMetaID && r.mod.nodes.find(r.num) == 0:
		r.failf("undefined metadata %s; is the file cut off?", excerpt(r.text()))
	}
}

// isConstantWord reports whether word begins a constant.
func isConstantWord(word string) bool {
	switch word {
	case "true", "false", "null", "none", "undef", "poison", "zeroinitializer",
		"c", "asm", "blockaddress", "dso_local_equivalent", "no_cfi", "splat", "ptrauth":
		return true
	}
	return opcode(word) != 0 || isHexInt(word)
}

// skipConstant consumes a constant whose type has been read.
func (r *reader) skipConstant() {
	switch r.tok {
	case tokInt, tokFloat, tokGlobal:
		r.checkReference()
		r.next()
	case '[', '{', '<':
		r.skipGroup(r.checkInsideConstant)
	case tokWord:
		r.skipWordConstant()
	default:
		r.expected("a value")
	}
}

func (r *reader) skipWordConstant() {
	word := r.text()
	if !isConstantWord(word) && r.peek().tok != '(' {
		r.expected("a value")
	}
	if word == "blockaddress" {
		r.checkInsideConstant()
		r.next()
		return
	}
	r.next()
	switch word {
	case "true", "false", "null", "none", "undef", "poison", "zeroinitializer":
	case "c":
		r.take(tokString, "a string")
	case "dso_local_equivalent", "no_cfi":
		r.checkReference()
		r.take(tokGlobal, "a function")
	case "asm":
		for r.accept(tokWord) {
		}
		r.take(tokString, "the assembly code")
		r.expect(',')
		r.take(tokString, "the constraints")
	default:
		if !isHexInt(word) {
			r.skipExpression()
		}
	}
}

// skipExpression consumes the flags and operands of a constant expression.
func (r *reader) skipExpression() {
	for r.tok == tokWord {
		if r.isWord("inrange") {
			r.skipAttr()
		} else {
			r.next()
		}
	}
	if r.tok != '(' {
		r.expected("'('")
	}
	r.skipGroup(r.checkInsideConstant)
}

// checkInsideConstant checks a token of a constant that stays text. A local
// there would escape renumbering, so it must be a type or a block's address.
func (r *reader) checkInsideConstant() {
	switch {
	case r.tok == tokLocal || r.tok == tokLocalID:
		r.namedType()
	case r.isWord("blockaddress"):
		r.blockAddress()
	default:
		r.checkReference()
	}
}

// skipMetadata consumes a reference to a node, a node or a metadata string.
func (r *reader) skipMetadata() {
	r.checkReference()
	switch first := r.tok; {
	case r.accept(tokMetaID):
	case !r.accept(tokMetaName) && !r.accept('!'):
		r.expected("metadata")
	case first == '!' && r.accept(tokString):
	case first == '!' && r.tok == '{', first == tokMetaName && r.tok == '(':
		r.skipGroup(r.checkInsideConstant)
	default:
		r.expected("the fields of a metadata node")
	}
}
