package llvm

import (
	"math/bits"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/lex"
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// Three quarters of a front end's output are loads, stores, branches, allocas and
// field addresses of the plainest kind, laid out as LLVM prints them. This file reads those
// straight from the bytes, without tokens. At anything else it gives up, and the
// grammar starts over; so it never reports an error, and never accepts what the
// grammar would read in another way.

// quickOperation parses the instruction whose opcode starts at pos,
// and reports whether it could.
func (p *parser) quickOperation(v *Value, pos int) bool {
	q := quickReader{p, p.Src[pos:], pos}
	p.instrStart, p.operands = pos, p.operands[:0]
	var (
		op       Op
		t        = voidType
		elem     *Type
		operands = int32(-1)
		align    uint8
		flags    Flags
	)
	switch {
	case q.literal("load "):
		t = q.scalarType()
		if t != nil && q.literal(", ptr ") && q.operand(ptrType) {
			op, align = Load, q.alignment()
		}
	case q.literal("store "):
		stored := q.scalarType()
		if stored != nil && q.literal(" ") && q.operand(stored) && q.literal(", ptr ") && q.operand(ptrType) {
			op, align = Store, q.alignment()
		}
	case q.literal("br label "):
		if q.label() {
			op, operands = Br, 0
		}
	case q.literal("br i1 "):
		if q.operand(boolType) && q.literal(", label ") && q.label() && q.literal(", label ") && q.label() {
			op, operands = Br, 1
		}
	case q.literal("getelementptr inbounds nuw ") && !p.mod.typedPointers:
		elem, t = q.structType(), ptrType
		if elem != nil && q.literal(", ptr ") && q.operand(ptrType) && q.field(elem) {
			op, flags = GetElementPtr, InBounds|NUW
		}
	case q.literal("alloca ") && !p.mod.typedPointers:
		elem, t = q.scalarType(), ptrType
		if elem != nil && strings.HasPrefix(q.rest, ", align ") {
			op, align = Alloca, q.alignment()
		}
	}
	if op == 0 || op != Br && op != GetElementPtr && align == 0 || !q.atOperandEnd() {
		return false
	}
	if op == GetElementPtr && !q.atLastIndex() {
		return false
	}
	v.op, v.operands = op, operands
	v.typ, v.elem = t, elem
	v.align, v.flags = align, flags
	q.trailer(v)
	return true
}

// quickTrailer consumes the alignment and the numbered attachments that are next.
func (p *parser) quickTrailer(v *Value) {
	q := quickReader{p, p.Src[p.Start:], p.Start}
	ahead := q
	if align := ahead.alignment(); align != 0 && ahead.atOperandEnd() {
		v.align, q = align, ahead
	}
	q.trailer(v)
}

// trailer reads numbered attachments, and leaves the parser after them.
func (q *quickReader) trailer(v *Value) {
	p, pos := q.p, q.pos
	p.attached = p.attached[:0]
	for q.literal(", !") {
		kind := q.word()
		if kind == "" || spell.IsDigit(kind[0]) || !q.literal(" !") {
			break
		}
		number := q.number()
		id := p.mod.nodes.idOf(uint64(number))
		if number < 0 || !q.atOperandEnd() || p.mod.nodes.start(id) == 0 {
			break
		}
		p.attach(v, kind, id)
		pos = q.pos
	}
	if len(p.attached) > 0 {
		p.endAttachments(v)
	}
	p.Seek(pos)
}

type quickReader struct {
	p    *parser
	rest string
	pos  int // of rest in the source
}

func (q *quickReader) skip(n int) { q.rest, q.pos = q.rest[n:], q.pos+n }

func (q *quickReader) literal(text string) bool {
	if len(q.rest) < len(text) || q.rest[:len(text)] != text {
		return false
	}
	q.skip(len(text))
	return true
}

func (q *quickReader) word() string {
	word := q.rest[:spell.EndOfName(q.rest, 0)]
	q.skip(len(word))
	return word
}

// scalarType reads one of the commonest types. What the caller expects next
// shows that the word has ended.
func (q *quickReader) scalarType() *Type {
	switch {
	case q.literal("ptr"):
		return ptrType
	case q.literal("i32"):
		return &narrowInts[32]
	case q.literal("i64"):
		return &narrowInts[64]
	case q.literal("i8"):
		return &narrowInts[8]
	case q.literal("i16"):
		return &narrowInts[16]
	case q.literal("double"):
		return doubleType
	}
	return nil
}

// structType reads the name of a struct type that has no escapes.
func (q *quickReader) structType() *Type {
	end := strings.Index(q.rest[:min(len(q.rest), 512)], ", ptr %")
	if end < 2 || q.rest[0] != '%' {
		return nil
	}
	name := q.rest[1:end]
	last := len(name) - 1
	isQuoted := last > 1 && name[0] == '"' && name[last] == '"' && !spell.IsDigit(name[1])
	if isQuoted && strings.IndexByte(name[1:last], '"') < 0 && strings.IndexByte(name, '\\') < 0 {
		name = name[1:last]
	} else if spell.EndOfName(name, 0) < len(name) || spell.IsDigit(name[0]) {
		return nil
	}
	q.skip(end)
	return q.p.mod.namedTypes[name]
}

// field reads the two indexes that select a field of t.
func (q *quickReader) field(t *Type) bool {
	i32 := &narrowInts[32]
	return q.literal(", i32 ") && q.operand(i32) && q.literal(", i32 ") && q.operand(i32) &&
		t.kind == StructKind && t.Elem(fieldIndex(q.p.operands[2])) != nil
}

// atLastIndex reports whether an attachment or another instruction comes next.
func (q *quickReader) atLastIndex() bool {
	next, onNewLine := strings.CutPrefix(q.rest, "\n  ")
	isInstruction := onNewLine && next != "" && (next[0] == '%' || lex.ByteClass[next[0]] == lex.Letter)
	return isInstruction || strings.HasPrefix(q.rest, ", !")
}

// number reads up to nine digits, or returns -1.
func (q *quickReader) number() int {
	n, i := 0, 0
	for ; i < len(q.rest) && i < 9 && spell.IsDigit(q.rest[i]); i++ {
		n = n*10 + int(q.rest[i]-'0')
	}
	q.skip(i)
	if i == 0 {
		return -1
	}
	return n
}

// alignment returns an alignment as Value.align has it, or 0.
func (q *quickReader) alignment() uint8 {
	if q.literal(", align ") {
		if n := q.number(); n > 0 && n&(n-1) == 0 {
			return uint8(bits.Len(uint(n)))
		}
	}
	return 0
}

// localName reads a local's name, if it needs no quotes and is followed as an operand is.
func (q *quickReader) localName() (name localName, ok bool) {
	if !q.literal("%") {
		return noName, false
	}
	name.number = int32(q.number())
	if name.number < 0 {
		name.spelling = q.word()
	}
	return name, name != noName && q.atOperandEnd()
}

func (q *quickReader) atOperandEnd() bool {
	return q.rest != "" && (q.rest[0] == ',' || q.rest[0] == '\n')
}

// operand reads a local that has been defined with type t, or a small natural number.
func (q *quickReader) operand(t *Type) bool {
	if strings.HasPrefix(q.rest, "%") {
		name, ok := q.localName()
		return ok && q.add(*q.p.placeOf(name), t)
	}
	n := q.number()
	fits := n >= 0 && t.kind == IntKind && t != boolType && n>>(t.size-1) == 0
	return fits && q.atOperandEnd() && q.add(q.p.f.constant(ConstInt, t, uint64(n), nil), t)
}

func (q *quickReader) label() bool {
	start := q.pos
	name, ok := q.localName()
	if !ok {
		return false
	}
	v := q.p.mention(name, labelType, start)
	return v.op == Label && q.add(v, labelType)
}

func (q *quickReader) add(v *Value, t *Type) bool {
	if v == nil || v.typ != t {
		return false
	}
	q.p.operands = append(q.p.operands, v)
	return true
}

// skipCommonAttrs hurries over the parameter attributes that C and C++ put on
// nearly every argument.
func (p *parser) skipCommonAttrs() {
	if p.Tok != lex.Word {
		return
	}
	q := quickReader{p, p.Src[p.Start:], p.Start}
	end := p.Start
	for q.commonAttr() {
		// What is last in its argument, or has an argument of its own, is for the grammar.
		if q.rest == "" || q.rest[0] != '%' && q.rest[0] != '@' && !spell.IsNameByte[q.rest[0]] {
			break
		}
		end = q.pos
	}
	if end > p.Start {
		p.Seek(end - 1)
	}
}

// commonAttr reads one such attribute, and the space after it.
func (q *quickReader) commonAttr() bool {
	switch q.rest[0] {
	case 'n':
		return q.literal("noundef ") || q.literal("nonnull ")
	case 'a':
		return q.literal("align ") && q.number() >= 0 && q.literal(" ")
	case 'd':
		return q.literal("dereferenceable(") && q.number() >= 0 && q.literal(") ")
	}
	return false
}
