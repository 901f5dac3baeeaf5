package llvm

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/lex"
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// maxDigits limits an integer literal, whose conversion takes quadratic time.
const maxDigits = 100_000

// valueType parses the type of an operand or a result.
func (p *parser) valueType() *Type {
	start := p.Start
	t := p.parseType()
	if t.kind == VoidKind || t.kind == FuncKind {
		panic(fault.At(start, "a value cannot have type %s", t.excerpt()))
	}
	return t
}

// typedOperand parses a type and a value as the next operand, and returns the type.
func (p *parser) typedOperand() *Type {
	start := p.Start
	t := p.valueType()
	if t == labelType || t == metadataType {
		panic(fault.At(start, "this operand cannot have type %s", t))
	}
	p.operand(t)
	return t
}

// operand parses a value of type t as the next operand.
func (p *parser) operand(t *Type) *Value {
	v := p.value(t)
	p.operands = append(p.operands, v)
	return v
}

func (p *parser) labelOperand() {
	p.ExpectWord("label")
	p.operand(labelType)
}

func (p *parser) value(t *Type) *Value {
	if p.atLocal() {
		return p.local(t)
	}
	if c := p.simpleValue(t); c != nil {
		return c
	}
	return p.decodedConstant(t)
}

// simpleValue consumes a constant that needs no decoding, if one is next. Of any other it checks the first token.
func (p *parser) simpleValue(t *Type) *Value {
	switch {
	case t == amxType: // no call may take such a constant, so no pass may forward it
		p.passThrough(p.Start, "a constant of type x86_amx")
	case t == labelType:
		p.Expected("a label")
	case p.Tok == lex.Int:
		return p.integer(t)
	case p.Tok == lex.Global:
		return p.global(t)
	case p.Tok == lex.Float:
		p.requireKind(t, FloatKind)
	case p.Tok == lex.Word:
		if c := p.namedConstant(t); c != nil {
			p.Next()
			return c
		}
	case lex.CloserOf(p.Tok) != lex.EOF && t.kind != ArrayKind && t.kind != VectorKind:
		p.requireKind(t, StructKind)
	}
	return nil
}

func (p *parser) requireKind(t *Type, kind TypeKind) {
	if t.kind != kind {
		p.Expected("a value of type " + t.excerpt())
	}
}

// namedConstant returns the constant that the current word is, or nil.
func (p *parser) namedConstant(t *Type) *Value {
	switch word := p.Text(); word {
	case "true", "false":
		if t != boolType {
			p.Expected("a value of type " + t.excerpt())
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
		return p.f.constant(Poison, t, 0, nil)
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
	if t.size > 64 || p.Num == lex.TooBig {
		c = p.longInteger(t, p.Text(), 10)
	} else if p.Src[p.Start] == '-' {
		c = p.f.Int(t, -p.Num)
	} else {
		c = p.f.Int(t, p.Num)
	}
	p.Next()
	return c
}

func (p *parser) longInteger(t *Type, digits string, base int) *Value {
	p.requireKind(t, IntKind)
	if len(digits) > maxDigits {
		p.passThrough(p.Start, fmt.Sprintf("an integer of more than %d digits", maxDigits))
	}
	x, ok := new(big.Int).SetString(digits, base)
	if !ok {
		p.Expected("an integer")
	}
	if p.Src[p.Start] == 's' && x.Sign() > 0 { // the highest bit that is set is the sign
		x.Sub(x, powerOfTwo(x.BitLen()))
	}
	return p.f.BigInt(t, x)
}

func (p *parser) global(t *Type) *Value {
	p.requireKind(t, PointerKind)
	sym, spelling := p.symbol(), p.Text()
	p.Next()
	if sym == nil {
		return p.f.compound(Global, t, &constant{kind: undeclaredConstant, data: spell.Unquote(spelling[1:])})
	}
	return p.f.global(sym, t)
}

// symbol returns the global under the cursor. It is nil for an intrinsic that
// is used without a declaration, as LLVM 19 allows.
func (r *reader) symbol() *Symbol {
	key := spell.Key(r.Text()[1:])
	sym := r.mod.symbols[key]
	if sym == nil && r.rereading { // the source cannot name a new symbol
		sym = r.mod.spelled(r.Text())
	}
	if sym == nil && !strings.HasPrefix(key, "llvm.") {
		r.Failf("undefined global %s", fault.Excerpt(r.Text()))
	}
	return sym
}

// checkReference makes sure that a global or a metadata node under the cursor exists.
func (r *reader) checkReference() {
	switch {
	case r.skimming:
		if r.Tok == lex.Global || r.Tok == lex.MetaID {
			r.unchecked = append(r.unchecked, r.Start)
		}
	case r.Tok == lex.Global:
		r.symbol()
	case r.Tok == lex.MetaID && r.mod.nodes.start(r.mod.nodes.idOf(r.Num)) == 0 && !r.rereading:
		r.Failf("undefined metadata %s; is the file cut off?", fault.Excerpt(r.Text()))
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
	switch r.Tok {
	case lex.Int, lex.Float, lex.Global:
		r.checkReference()
		r.Next()
	case '[', '{', '<':
		r.SkipGroup(r.checkInsideConstant)
	case lex.Word:
		r.skipWordConstant()
	default:
		r.Expected("a value")
	}
}

func (r *reader) skipWordConstant() {
	word := r.Text()
	if !isConstantWord(word) && r.Peek().Tok != '(' {
		r.Expected("a value")
	}
	if word == "blockaddress" {
		r.checkInsideConstant()
		r.Next()
		return
	}
	r.Next()
	switch word {
	case "true", "false", "null", "none", "undef", "poison", "zeroinitializer":
	case "c":
		r.Take(lex.String, "a string")
	case "dso_local_equivalent", "no_cfi":
		r.checkReference()
		r.Take(lex.Global, "a function")
	case "asm":
		for r.Accept(lex.Word) {
		}
		r.Take(lex.String, "the assembly code")
		r.Expect(',')
		r.Take(lex.String, "the constraints")
	default:
		if !isHexInt(word) {
			r.skipExpression()
		}
	}
}

// skipExpression consumes the flags and operands of a constant expression.
func (r *reader) skipExpression() {
	for r.Tok == lex.Word {
		if r.IsWord("inrange") {
			r.SkipAttr()
		} else {
			r.Next()
		}
	}
	if r.Tok != '(' {
		r.Expected("'('")
	}
	r.SkipGroup(r.checkInsideConstant)
}

// checkInsideConstant checks a token of a constant or a node. A local
// there must be a type or a block's address.
func (r *reader) checkInsideConstant() {
	switch {
	case r.Tok == lex.Local || r.Tok == lex.LocalID:
		r.namedType()
	case r.IsWord("blockaddress"):
		readBlockAddress(&r.Lexer)
	default:
		r.checkReference()
	}
}
