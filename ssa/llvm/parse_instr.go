package llvm

import (
	"math"
	"math/bits"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/lex"
)

// instruction parses one instruction or debug record.
func (p *parser) instruction() *Value {
	v := p.f.newValue(forwardRef, voidType)
	v.pos = int32(p.Start)
	name, named := noName, p.atLocal()
	if named {
		name = p.localName()
	}
	var quick bool
	if !named {
		quick = p.quickOperation(v, p.Start)
	} else if strings.HasPrefix(p.Src[p.End:], " = ") {
		quick = p.quickOperation(v, p.End+len(" = "))
		if !quick {
			p.Seek(p.End + len(" = "))
		}
	} else {
		p.Next()
		p.Expect('=')
	}
	if !quick {
		p.instrStart, p.operands = p.Start, p.operands[:0]
		v.operands = -1
		if p.Tok == lex.Record {
			p.debugRecord(v)
		} else {
			p.opcode(v)
			p.operation(v)
		}
		if p.Tok == ',' {
			p.quickTrailer(v)
		}
	}
	if p.Tok == ',' {
		p.trailer(v)
	}

	if v.operands < 0 {
		v.operands = int32(len(p.operands))
	}
	v.slots = p.f.mem.uses.take(len(p.operands))
	for i, operand := range p.operands {
		u := &v.slots[i]
		u.user, u.index = v, int32(i)
		u.bind(operand)
	}
	if v.typ != voidType {
		p.define(v, name)
	} else if named {
		panic(fault.At(int(v.pos), "this %s has no result to call %s", v.op, name))
	}
	return v
}

func (p *parser) opcode(v *Value) {
	if p.Tok != lex.Word {
		p.Expected("an instruction")
	}
	v.op = opcode(p.Text())
	if v.op == 0 {
		v.flags = flagNamed(p.Text()) & (Tail | MustTail | NoTail)
		if v.flags == 0 {
			p.unknownInstruction()
		}
		p.Next()
		if !p.IsWord("call") {
			p.Expected("'call'")
		}
		v.op = Call
	}
	p.Next()
}

func (p *parser) unknownInstruction() {
	word := p.Text()
	if word == "define" || word == "declare" || primitiveType(word) != nil {
		p.Expected("an instruction")
	}
	bad := fault.At(p.Start, "unknown instruction '%s' in %s", fault.Excerpt(word), fault.Excerpt(p.f.sym.spelling))
	bad.Unsupported = true
	panic(bad)
}

// passThrough gives up on a function with a valid form that is too rare to model.
func (p *parser) passThrough(pos int, form string) { panic(p.f.rareForm(pos, form)) }

// flags consumes the keywords between an opcode and the first type.
func (p *parser) flags(v *Value) {
	for p.atModifier() {
		start, word := p.Start, p.Text()
		p.SkipAttr()
		if (v.op == ICmp || v.op == FCmp) && predicate(v.op, word) != 0 {
			v.pred = predicate(v.op, word)
			continue
		}
		switch flag := flagNamed(word); {
		case flag != UnknownFlag:
			v.flags |= flag
		case v.op == AtomicRMW && !p.atModifier():
			v.newForm().operation = word
		default:
			v.flags |= UnknownFlag
			f := v.newForm()
			f.unknownFlags = strings.TrimSpace(f.unknownFlags + " " + p.Since(start))
		}
	}
}

// operation parses what follows the opcode, and works out the result type.
func (p *parser) operation(v *Value) {
	switch op := v.op; {
	case op.IsCall():
		p.call(v)
	case op.IsPad():
		p.pad(v)
	case op.IsTerminator():
		p.terminator(v)
	case Alloca <= op && op <= AtomicRMW:
		p.memoryAccess(v)
	default:
		p.flags(v)
		v.typ = p.computation(v)
	}
}

// computation parses the operands of an instruction that only yields a value.
func (p *parser) computation(v *Value) *Type {
	switch v.op {
	case Phi:
		return p.phi(v)
	case GetElementPtr:
		return p.elementPointer(v)
	case ICmp, FCmp:
		if v.pred == 0 {
			panic(fault.At(p.instrStart, "expected a predicate after '%s'", v.op))
		}
		return p.shapedLike(p.operandPair(), boolType)
	case FNeg, Freeze:
		return p.typedOperand()
	case Select:
		p.typedOperand()
		t := p.nextOperand()
		p.nextOperand()
		return t
	case ExtractElement, InsertElement, ShuffleVector:
		return p.vectorOperation(v.op)
	case ExtractValue, InsertValue:
		return p.aggregateOperation(v)
	case VAArg:
		p.typedOperand()
		p.Expect(',')
		return p.valueType()
	}
	if v.op.IsBinary() {
		return p.operandPair()
	}
	p.typedOperand()
	p.ExpectWord("to")
	return p.valueType()
}

// nextOperand parses a comma, a type and a value.
func (p *parser) nextOperand() *Type {
	if p.LookingAt(", ptr %") {
		p.Seek(p.Start + len(", ptr"))
		p.operand(ptrType)
		return ptrType
	}
	p.Expect(',')
	return p.typedOperand()
}

// operandPair parses a type and two values of it.
func (p *parser) operandPair() *Type {
	t := p.typedOperand()
	p.Expect(',')
	p.operand(t)
	return t
}

// acceptListComma consumes a comma, unless it leads to the instruction's trailer.
func (p *parser) acceptListComma() bool {
	if p.Tok != ',' {
		return false
	}
	if p.LookingAt(", align ") {
		return false
	}
	comma := p.Lexer
	p.Next()
	if p.Tok == lex.MetaName || p.atModifier() {
		p.Lexer = comma
		return false
	}
	return true
}

func (p *parser) phi(v *Value) *Type {
	t := p.valueType()
	for more := p.Tok == '['; more; more = p.acceptListComma() {
		p.Expect('[')
		p.operands = append(p.operands, p.value(t))
		p.Expect(',')
		p.operands = append(p.operands, p.value(labelType))
		p.Expect(']')
	}
	return t
}

func (p *parser) elementPointer(v *Value) *Type {
	v.elem = p.parseType()
	base := p.nextOperand()
	target, model := v.elem, base
	for n := 0; p.acceptListComma(); n++ {
		start := p.Start
		if t := p.typedOperand(); t.kind == VectorKind {
			model = t
		}
		if n == 0 { // the first index steps over whole elements
			continue
		}
		outer, index := target, p.operands[n+1]
		if outer.kind == StructKind && index.op == OtherConst && index.typ == IntType(32) {
			p.passThrough(start, "a field number that is an expression")
		}
		target = outer.Elem(fieldIndex(index))
		if target == nil {
			panic(fault.At(start, "this index selects no element of %s", outer.excerpt()))
		}
	}
	pointer := base.scalar()
	if pointer.kind == PointerKind && pointer.elem != nil {
		pointer = p.pointerTo(target, pointer.size)
	}
	return p.shapedLike(model, pointer)
}

func (p *parser) vectorOperation(op Op) *Type {
	start := p.Start
	vector := p.typedOperand()
	if vector.kind != VectorKind {
		panic(fault.At(start, "%s needs a vector, not %s", op, vector.excerpt()))
	}
	p.nextOperand()
	if op == ExtractElement {
		return vector.elem
	}
	if last := p.nextOperand(); op == ShuffleVector {
		return p.shapedLike(last, vector.elem)
	}
	return vector
}

func (p *parser) aggregateOperation(v *Value) *Type {
	aggregate := p.typedOperand()
	if v.op == InsertValue {
		p.nextOperand()
	}
	p.Expect(',')
	v.elem = aggregate
	path := make([]int, 0, 8)
	for more := true; more; more = p.acceptListComma() {
		if p.Tok == lex.Int && (p.Num >= v.elem.Len() || v.elem.kind == VectorKind) {
			p.Failf("this index selects no element of %s", v.elem.excerpt())
		}
		path = append(path, int(p.Unsigned("an index", math.MaxInt32)))
		v.elem = v.elem.Elem(path[len(path)-1])
	}
	v.setPath(path)
	if v.op == InsertValue {
		return aggregate
	}
	return v.elem
}

func (p *parser) memoryAccess(v *Value) {
	switch v.op {
	case Alloca:
		p.flags(v)
		v.elem = p.valueType()
		v.typ = p.pointerTo(v.elem, 0)
		if p.acceptListComma() {
			p.typedOperand()
		}
	case Load:
		p.flags(v)
		v.typ = p.valueType()
		p.nextOperand()
	case Store:
		p.flags(v)
		p.typedOperand()
		p.nextOperand()
	case Fence:
		v.flags |= Atomic
	case CmpXchg:
		p.flags(v)
		p.typedOperand()
		p.nextOperand()
		v.typ = p.intern(shape{kind: StructKind, fields: []*Type{p.nextOperand(), boolType}})
		v.flags |= Atomic
	case AtomicRMW:
		p.flags(v)
		if v.says().operation == "" {
			p.Expected("the operation of the atomicrmw")
		}
		v.flags |= Atomic
		p.typedOperand()
		v.typ = p.nextOperand()
	}
	if v.flags&Atomic != 0 {
		v.newForm().atomicity = p.atomicity(v.op)
	}
}

func (p *parser) atomicity(op Op) (a Atomicity) {
	if p.AcceptWord("syncscope") {
		p.Expect('(')
		a.Scope = p.string()
		p.Expect(')')
	}
	a.Ordering = p.ordering()
	if op == CmpXchg {
		a.Failure = p.ordering()
	}
	return a
}

func (p *parser) ordering() string {
	if !isOrdering(p.Text()) {
		p.Expected("an atomic ordering")
	}
	return p.Take(lex.Word, "")
}

// trailer parses the alignment, the address space and the attachments that may
// end an instruction, from where quickTrailer has stopped.
func (p *parser) trailer(v *Value) {
	for p.Accept(',') {
		switch start := p.Start; {
		case p.Tok == lex.MetaName:
			kind := p.Take(lex.MetaName, "")[1:]
			p.attach(v, kind, p.nodeRef())
		case p.AcceptWord("align"):
			p.alignment(v)
		case v.op == Alloca && p.IsWord("addrspace"):
			v.typ = p.pointerTo(v.elem, p.addrSpace())
		case p.atModifier() && opcode(p.Text()) == 0:
			v.flags |= UnknownFlag
			p.SkipAttr()
			p.Accept(lex.Int)
			v.newForm().unknownTrailer += ", " + p.Since(start)
		default:
			p.Expected("an alignment or metadata")
		}
	}
	if len(p.attached) > 0 {
		p.endAttachments(v)
	}
}

func (p *parser) alignment(v *Value) {
	if p.Tok == lex.Int && bits.OnesCount64(p.Num) != 1 {
		p.Failf("an alignment must be a power of two")
	}
	v.align = uint8(bits.Len64(p.Unsigned("an alignment", 1<<32)))
}
