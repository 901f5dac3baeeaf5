package llvm

import (
	"slices"

	"github.com/idom-go/idom/ssa/llvm/internal/lex"
)

type debugKind struct {
	op     Op
	record string
}

// debugKinds is by what follows "#dbg_" or "@llvm.dbg.".
var debugKinds = map[string]debugKind{
	"value":         {DbgValue, "#dbg_value"},
	"declare":       {DbgDeclare, "#dbg_declare"},
	"assign":        {DbgAssign, "#dbg_assign"},
	"label":         {DbgLabel, "#dbg_label"},
	"addr":          {DbgOther, "#dbg_addr"},
	"declare_value": {DbgOther, "#dbg_declare_value"},
}

func (p *parser) debugRecord(v *Value) {
	const prefix = "#dbg_"
	var kind debugKind
	if p.LookingAt(prefix) {
		kind = debugKinds[p.Text()[len(prefix):]]
	}
	if kind.op == 0 {
		p.unknownInstruction()
	}
	p.Next()
	v.op = kind.op
	p.debugOperands(v, true)
	known := p.recentDebugForm(v)
	f := *known
	sameRecord := f != nil && f.record == kind.record && f.callee == nil
	if !sameRecord || !slices.Equal(f.debugFields, p.debugFields) {
		*known = &form{record: kind.record, debugFields: slices.Clone(p.debugFields)}
	}
	v.form = *known
}

// debugCall parses a call of a debug intrinsic, from its callee on.
func (p *parser) debugCall(v *Value, kind debugKind, head string) {
	v.op = kind.op
	callee := p.Lexer
	p.Next()
	p.debugOperands(v, false)
	tail := p.callAttrs()
	if start := p.Start; p.bundles() != nil {
		p.passThrough(start, "an operand bundle on a debug intrinsic")
	}
	known := p.recentDebugForm(v)
	f := *known
	sameCall := f != nil && f.record == kind.record && f.callee != nil && f.head.text == head && f.tail.text == tail
	if !sameCall || !slices.Equal(f.debugFields, p.debugFields) {
		*known = &form{
			record: kind.record, callee: p.mod.constantParser(callee.Text(), 0).global(ptrType),
			head: p.mod.attrSet(head), tail: p.mod.attrSet(tail), debugFields: slices.Clone(p.debugFields),
		}
	}
	v.form = *known
}

// recentDebugForm returns where a form like that of v may be. Most instructions differ only in what Value holds.
func (p *parser) recentDebugForm(v *Value) **form {
	hash := uint32(v.op)
	for _, f := range p.debugFields {
		hash = 5*hash + uint32(f.node) + uint32(f.values)
	}
	return &p.recentForms[hash%uint32(len(p.recentForms))]
}

// debugOperands parses the fields of a debug record or intrinsic into p.debugFields. The values among
// them become operands.
func (p *parser) debugOperands(v *Value, isRecord bool) {
	fields := p.debugFields[:0]
	for p.Expect('('); p.More(len(fields), ')'); {
		p.AcceptWord("metadata")
		fields = append(fields, p.debugField())
	}
	if last := len(fields) - 1; isRecord && last >= 0 && fields[last].kind == aNode {
		v.location, fields[last] = fields[last].node, debugField{kind: theLocation}
	}
	described := variableField
	if v.op == DbgLabel {
		described = 0
	}
	if described < len(fields) && fields[described].kind == aNode {
		v.variable, fields[described] = fields[described].node, debugField{kind: theVariable}
	}
	p.debugFields = fields
}

func (p *parser) debugField() debugField {
	switch {
	case p.Tok == lex.MetaName && p.Text() == "!DIArgList":
		p.Next()
		list := debugField{kind: valueList}
		for p.Expect('('); p.More(int(list.values), ')'); list.values++ {
			p.typedOperand()
		}
		return list
	case p.atMetadata():
		return debugField{kind: aNode, node: p.nodeRef()}
	}
	p.typedOperand()
	return debugField{kind: oneValue}
}
