package llvm

import (
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/attr"
	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/lex"
)

// endOperands notes that only labels follow in the current instruction.
func (p *parser) endOperands(v *Value) { v.operands = int32(len(p.operands)) }

func (p *parser) terminator(v *Value) {
	switch v.op {
	case Ret:
		if t := p.parseType(); t == labelType {
			panic(fault.At(p.instrStart, "a function cannot return a label"))
		} else if t != voidType {
			p.operand(t)
		}
	case Br:
		if !p.IsWord("label") {
			p.typedOperand()
			p.Expect(',')
			p.endOperands(v)
			p.labelOperand()
			p.Expect(',')
		} else {
			p.endOperands(v)
		}
		p.labelOperand()
	case Switch:
		p.switchCases(v)
	case IndirectBr:
		p.typedOperand()
		p.Expect(',')
		p.endOperands(v)
		p.labelList()
	case Resume:
		p.typedOperand()
	case CatchRet, CleanupRet:
		p.ExpectWord("from")
		p.operand(tokenType)
		p.endOperands(v)
		if v.op == CleanupRet {
			p.unwindTarget()
		} else {
			p.ExpectWord("to")
			p.labelOperand()
		}
	}
}

func (p *parser) switchCases(v *Value) {
	p.typedOperand()
	p.endOperands(v)
	p.Expect(',')
	p.labelOperand()
	p.Expect('[')
	for !p.Accept(']') {
		start := p.Start
		switch c := p.operand(p.valueType()); {
		case c.op == OtherConst && c.typ.kind == IntKind:
			p.passThrough(start, "a case that is an expression")
		case c.op != ConstInt:
			panic(fault.At(start, "a case must be an integer constant"))
		}
		p.Expect(',')
		p.labelOperand()
	}
}

func (p *parser) labelList() {
	p.Expect('[')
	for n := 0; p.More(n, ']'); n++ {
		p.labelOperand()
	}
}

func (p *parser) unwindTarget() {
	p.ExpectWord("unwind")
	if p.AcceptWord("to") {
		p.ExpectWord("caller")
	} else {
		p.labelOperand()
	}
}

func (p *parser) pad(v *Value) {
	if v.op == LandingPad {
		v.typ = p.valueType()
		p.AcceptWord("cleanup")
		for p.AcceptWord("catch") || p.AcceptWord("filter") {
			p.typedOperand()
		}
		return
	}
	v.typ = tokenType
	p.ExpectWord("within")
	p.operand(tokenType)
	if v.op == CatchSwitch {
		p.endOperands(v)
		p.labelList()
		p.unwindTarget()
		return
	}
	p.Expect('[')
	for n := 0; p.More(n, ']'); n++ {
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
	callee := p.Lexer
	if p.atLocal() || p.Tok == lex.Global {
		p.Next()
	} else {
		p.skipConstant()
	}
	if callee.Tok == lex.Global && v.op == Call && v.typ == voidType {
		if op := debugOp(callee.Text(), "@llvm.dbg."); op != 0 {
			v.op = op
			p.debugOperands()
			p.callAttrs()
			if start := p.Start; p.bundles() != 0 {
				p.passThrough(start, "an operand bundle on a debug intrinsic")
			}
			return
		}
	}
	p.operands = append(p.operands, operand{})
	signature := p.arguments(v)
	after := p.Lexer
	p.Lexer = callee
	p.operand(p.pointerTo(signature, space))
	last := len(p.operands) - 1
	p.Lexer, p.operands[0], p.operands = after, p.operands[last], p.operands[:last]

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
	for p.atModifier() || p.Tok == lex.String {
		if p.IsWord("addrspace") {
			space = p.addrSpace()
			continue
		}
		v.flags |= flagNamed(p.Text()) & FastMath
		p.SkipAttr()
	}
	return space
}

// arguments parses the arguments of a call. It returns the type of the callee
// where that matters, which is with typed pointers.
func (p *parser) arguments(v *Value) (signature *Type) {
	base := len(p.stack)
	p.Expect('(')
	for n := 0; p.More(n, ')'); n++ {
		if v.flags&MustTail != 0 && p.AcceptWord("...") {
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
	for t != metadataType && (p.Tok == lex.String || p.Tok == lex.Word && !isConstantWord(p.Text())) {
		attr := p.Lexer
		p.SkipAttr()
		if p.Tok == ',' || p.Tok == ')' { // it was the value after all
			p.Lexer = attr
			return
		}
	}
}

// argument parses a value that, unlike other operands, may be metadata or a label.
func (p *parser) argument(t *Type) {
	switch {
	case t != metadataType:
		p.operand(t)
	case p.Tok == lex.MetaName && p.Text() == "!DIArgList":
		p.passThrough(p.Start, "a list of values outside a debug intrinsic")
	case atMetadata(&p.Lexer):
		start := p.Start
		p.skipMetadata()
		p.addOperand(p.f.constant(Metadata, t, 0, p.Since(start)), start)
	default:
		p.typedOperand()
	}
	if v := p.operands[len(p.operands)-1].val; v.op == Label {
		v.block.takenAs = v.block.labelKey()
	}
}

func atMetadata(l *lex.Lexer) bool {
	return l.Tok == '!' || l.Tok == lex.MetaID || l.Tok == lex.MetaName
}

func (p *parser) callAttrs() (attrs Attrs) {
	for {
		switch {
		case p.Tok == lex.GroupID:
			attrs = attrs.with(p.mod.groupSummary(p.Num))
			p.Next()
		case p.Tok == lex.String || p.Tok == lex.Word && p.atCallAttr():
			attrs = attrs.with(attrSummary(&p.Lexer))
		default:
			return attrs &^ statesMemory
		}
	}
}

// atCallAttr tells an attribute from the start of the next instruction. Only
// for a word that is neither known does the line break decide.
func (p *parser) atCallAttr() bool {
	word := p.Text()
	if opcode(word) != 0 || word == "to" || flagNamed(word)&(Tail|MustTail|NoTail) != 0 {
		return false
	}
	known := attr.Named(word).Places&attr.OnFunc != 0
	return known || !strings.ContainsAny(p.Src[p.PrevEnd:p.Start], "\r\n")
}

func (p *parser) bundles() Attrs {
	if !p.Accept('[') {
		return 0
	}
	for n := 0; p.More(n, ']'); n++ {
		p.Take(lex.String, "the tag of an operand bundle")
		p.Expect('(')
		for n := 0; p.More(n, ')'); n++ {
			p.argument(p.valueType())
		}
	}
	return hasBundles
}

func (p *parser) callTargets(op Op) {
	p.ExpectWord("to")
	p.labelOperand()
	if op == CallBr {
		p.labelList()
		return
	}
	p.ExpectWord("unwind")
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
	v.op = debugOp(p.Text(), "#dbg_")
	if v.op == 0 {
		p.unknownInstruction()
	}
	p.Next()
	p.debugOperands()
}

// debugOperands parses the fields of a debug record or intrinsic. The values
// among them become operands, and the metadata stays text.
func (p *parser) debugOperands() {
	p.Expect('(')
	for n := 0; p.More(n, ')'); n++ {
		p.AcceptWord("metadata")
		switch {
		case p.Tok == lex.MetaName && p.Text() == "!DIArgList":
			p.Next()
			p.Expect('(')
			for n := 0; p.More(n, ')'); n++ {
				p.typedOperand()
			}
		case atMetadata(&p.Lexer):
			p.skipMetadata()
		default:
			p.typedOperand()
		}
	}
}
