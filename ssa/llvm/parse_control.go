package llvm

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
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

func (p *parser) unwindTarget() (toCaller bool) {
	p.ExpectWord("unwind")
	if p.AcceptWord("to") {
		p.ExpectWord("caller")
		return true
	}
	p.labelOperand()
	return false
}

func (p *parser) landingPad(v *Value) {
	v.typ = p.valueType()
	v.spansLines = p.onNewLine()
	isCleanup, isFilter := p.AcceptWord("cleanup"), make([]bool, 0, 8)
	for p.IsWord("catch") || p.IsWord("filter") {
		isFilter = append(isFilter, p.IsWord("filter"))
		p.Next()
		p.typedOperand()
	}
	v.setClauses(isCleanup, isFilter)
}

func (p *parser) pad(v *Value) {
	if v.op == LandingPad {
		p.landingPad(v)
		return
	}
	v.typ = tokenType
	p.ExpectWord("within")
	p.operand(tokenType)
	if v.op == CatchSwitch {
		p.endOperands(v)
		p.labelList()
		v.newForm().toCaller = p.unwindTarget()
		return
	}
	p.Expect('[')
	p.asMetadata = p.asMetadata[:0]
	for n := 0; p.More(n, ']'); n++ {
		p.argument(p.valueType())
	}
	if len(p.asMetadata) > 0 {
		v.newForm().asMetadata = slices.Clone(p.asMetadata)
	}
}
