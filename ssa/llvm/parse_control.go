package llvm

import "strings"

// endOperands notes that only labels follow in the current instruction.
func (p *parser) endOperands(v *Value) { v.operands = int32(len(p.operands)) }

func (p *parser) terminator(v *Value) {
	switch v.op {
	case Ret:
		if t := p.parseType(); t == labelType {
			panic(faultf(p.instrStart, "a function cannot return a label"))
		} else if t != voidType {
			p.operand(t)
		}
	case Br:
		if !p.isWord("label") {
			p.typedOperand()
			p.expect(',')
			p.endOperands(v)
			p.labelOperand()
			p.expect(',')
		} else {
			p.endOperands(v)
		}
		p.labelOperand()
	case Switch:
		p.switchCases(v)
	case IndirectBr:
		p.typedOperand()
		p.expect(',')
		p.endOperands(v)
		p.labelList()
	case Resume:
		p.typedOperand()
	case CatchRet, CleanupRet:
		p.expectWord("from")
		p.operand(tokenType)
		p.endOperands(v)
		if v.op == CleanupRet {
			p.unwindTarget()
		} else {
			p.expectWord("to")
			p.labelOperand()
		}
	}
}

func (p *parser) switchCases(v *Value) {
	p.typedOperand()
	p.endOperands(v)
	p.expect(',')
	p.labelOperand()
	p.expect('[')
	for !p.accept(']') {
		start := p.start
		switch c := p.operand(p.valueType()); {
		case c.op == OtherConst && c.typ.kind == IntKind:
			p.passThrough(start, "a case that is an expression")
		case c.op != ConstInt:
			panic(faultf(start, "a case must be an integer constant"))
		}
		p.expect(',')
		p.labelOperand()
	}
}

func (p *parser) labelList() {
	p.expect('[')
	for n := 0; p.more(n, ']'); n++ {
		p.labelOperand()
	}
}

func (p *parser) unwindTarget() {
	p.expectWord("unwind")
	if p.acceptWord("to") {
		p.expectWord("caller")
	} else {
		p.labelOperand()
	}
}

func (p *parser) pad(v *Value) {
	if v.op == LandingPad {
		v.typ = p.valueType()
		p.acceptWord("cleanup")
		for p.acceptWord("catch") || p.acceptWord("filter") {
			p.typedOperand()
		}
		return
	}
	v.typ = tokenType
	p.expectWord("within")
	p.operand(tokenType)
	if v.op == CatchSwitch {
		p.endOperands(v)
		p.labelList()
		p.unwindTarget()
		return
	}
	p.expect('[')
	for n := 0; p.more(n, ']'); n++ {
		p.argument(p.valueType())
	}
}

// call parses a call, invoke or callbr.
func (p *parser) call(v *Value) {
	space := p.callModifiers(v)
	v.typ = p.parseType()
	if v.typ.kind == FuncKind {
		v.elem, v.typ = v.typ, v.typ.elem
	}
	// The type of the callee follows from the arguments, so it is read after them.
	callee := p.lexer
	if p.atLocal() || p.tok == tokGlobal {
		p.next()
	} else {
		p.skipConstant()
	}
	if callee.tok == tokGlobal && v.op == Call && v.typ == voidType {
		if op := debugOp(callee.text(), "@llvm.dbg."); op != 0 {
			v.op = op
			p.debugOperands()
			p.callAttrs()
			if start := p.start; p.bundles() != 0 {
				p.passThrough(start, "an operand bundle on a debug intrinsic")
			}
			return
		}
	}
	p.operands = append(p.operands, operand{})
	signature := p.arguments(v)
	after := p.lexer
	p.lexer = callee
	p.operand(p.pointerTo(signature, space))
	last := len(p.operands) - 1
	p.lexer, p.operands[0], p.operands = after, p.operands[last], p.operands[:last]

	v.bits = uint64(last-1)<<32 | uint64(p.callAttrs()|p.bundles())
	if v.op != Call {
		p.endOperands(v)
		p.callTargets(v.op)
	}
}

// callModifiers consumes what precedes the type of a call, and returns the
// address space of the callee.
func (p *parser) callModifiers(v *Value) (space uint64) {
	space = p.mod.programSpace
	for p.atModifier() || p.tok == tokString {
		if p.isWord("addrspace") {
			space = p.addrSpace()
			continue
		}
		v.flags |= flagNamed(p.text()) & FastMath
		p.skipAttr()
	}
	return space
}

// arguments parses the arguments of a call. It returns the type of the callee
// where that matters, which is with typed pointers.
func (p *parser) arguments(v *Value) (signature *Type) {
	base := len(p.stack)
	p.expect('(')
	for n := 0; p.more(n, ')'); n++ {
		if v.flags&MustTail != 0 && p.acceptWord("...") {
			continue
		}
		t := p.valueType()
		p.stack = append(p.stack, t)
		p.argumentAttrs(t)
		p.argument(t)
	}
	params := p.stack[base:]
	p.stack = p.stack[:base]
	if v.elem == nil && p.mod.typedPointers {
		return p.intern(shape{kind: FuncKind, elem: v.typ, fields: params})
	}
	return v.elem
}

func (p *parser) argumentAttrs(t *Type) {
	if t != metadataType {
		p.skipCommonAttrs()
	}
	for t != metadataType && (p.tok == tokString || p.tok == tokWord && !isConstantWord(p.text())) {
		attr := p.lexer
		p.skipAttr()
		if p.tok == ',' || p.tok == ')' { // it was the value after all
			p.lexer = attr
			return
		}
	}
}

// argument parses a value that, unlike other operands, may be metadata or a label.
func (p *parser) argument(t *Type) {
	switch {
	case t != metadataType:
		p.operand(t)
	case p.tok == tokMetaName && p.text() == "!DIArgList":
		p.passThrough(p.start, "a list of values outside a debug intrinsic")
	case p.atMetadata():
		start := p.start
		p.skipMetadata()
		p.addOperand(p.f.constant(Metadata, t, 0, p.since(start)), start)
	default:
		p.typedOperand()
	}
	if v := p.operands[len(p.operands)-1].val; v.op == Label {
		v.block.takenAs = v.block.labelKey()
	}
}

func (l *lexer) atMetadata() bool { return l.tok == '!' || l.tok == tokMetaID || l.tok == tokMetaName }

func (p *parser) callAttrs() (attrs Attrs) {
	for {
		switch {
		case p.tok == tokGroupID:
			attrs = attrs.with(p.mod.groups[p.num])
			p.next()
		case p.tok == tokString || p.tok == tokWord && p.atCallAttr():
			attrs = attrs.with(p.funcAttr())
		default:
			return attrs &^ statesMemory
		}
	}
}

// atCallAttr tells an attribute from the start of the next instruction. Only
// for a word that is neither known does the line break decide.
func (p *parser) atCallAttr() bool {
	word := p.text()
	if opcode(word) != 0 || word == "to" || flagNamed(word)&(Tail|MustTail|NoTail) != 0 {
		return false
	}
	_, known := funcAttrWords[word]
	return known || !strings.ContainsAny(p.src[p.prevEnd:p.start], "\r\n")
}

func (p *parser) bundles() Attrs {
	if !p.accept('[') {
		return 0
	}
	for n := 0; p.more(n, ']'); n++ {
		p.take(tokString, "the tag of an operand bundle")
		p.expect('(')
		for n := 0; p.more(n, ')'); n++ {
			p.argument(p.valueType())
		}
	}
	return hasBundles
}

func (p *parser) callTargets(op Op) {
	p.expectWord("to")
	p.labelOperand()
	if op == CallBr {
		p.labelList()
		return
	}
	p.expectWord("unwind")
	p.labelOperand()
}

// debugOp returns the debug instruction that name stands for, or zero.
func debugOp(name, prefix string) Op {
	if kind, ok := strings.CutPrefix(name, prefix); ok {
		switch kind {
		case "value":
			return DbgValue
		case "declare":
			return DbgDeclare
		case "assign":
			return DbgAssign
		case "label":
			return DbgLabel
		case "addr", "declare_value":
			return DbgOther
		}
	}
	return 0
}

func (p *parser) debugRecord(v *Value) {
	v.op = debugOp(p.text(), "#dbg_")
	if v.op == 0 {
		p.unknownInstruction()
	}
	p.next()
	p.debugOperands()
}

// debugOperands parses the fields of a debug record or intrinsic. The values
// among them become operands, and the metadata stays text.
func (p *parser) debugOperands() {
	p.expect('(')
	for n := 0; p.more(n, ')'); n++ {
		p.acceptWord("metadata")
		switch {
		case p.tok == tokMetaName && p.text() == "!DIArgList":
			p.next()
			p.expect('(')
			for n := 0; p.more(n, ')'); n++ {
				p.typedOperand()
			}
		case p.atMetadata():
			p.skipMetadata()
		default:
			p.typedOperand()
		}
	}
}
