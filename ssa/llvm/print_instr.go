package llvm

import (
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// nextLine is how LLVM goes on with the labels of an invoke and the clauses of a landingpad.
const nextLine = "\n          "

// instruction writes v without its attachments, as LLVM would.
func (p *printer) instruction(v *Value) {
	if v.typ != voidType {
		p.operand(v)
		p.write(" = ")
	}
	switch op := v.op; {
	case op.IsDebug():
		p.debug(v)
	case op.IsCall():
		p.call(v)
	case op == Br: // no other is as common, and it has nothing else
		p.write("br ")
		p.typedList(v.slots)
	default:
		p.write(op.String())
		p.modifiers(v)
		p.operation(v)
	}
	if v.align != 0 {
		p.write(", align ")
		p.number(v.Align())
	}
	if v.op == Alloca && v.typ.size != 0 {
		p.buf = appendAddrSpace(append(p.buf, ','), v.typ.size)
	}
	if v.form != nil {
		p.text(v.form.unknownTrailer)
	}
}

func (p *printer) modifiers(v *Value) {
	if flags := v.flags; flags != 0 {
		if v.op != Load && v.op != Store { // elsewhere it goes without saying
			flags &^= Atomic
		}
		p.buf = flags.appendWords(p.buf)
	}
	if v.form != nil {
		p.spaced(v.form.unknownFlags)
		p.spaced(v.form.operation)
	}
	if v.pred != 0 {
		p.spaced(v.pred.String())
	}
}

// spaced writes a space and some words, unless there are none.
func (p *printer) spaced(words string) {
	if words != "" {
		p.write(" ")
		p.text(words)
	}
}

// operation writes what follows the opcode and the flags.
func (p *printer) operation(v *Value) {
	if v.op != Unreachable && v.op != Fence {
		p.write(" ")
	}
	switch op := v.op; {
	case op == Load:
		p.typeAndOperands(v.typ, v)
	case op == GetElementPtr, op == Alloca:
		p.typeAndOperands(v.elem, v)
	case op.IsBinary(), op == ICmp, op == FCmp:
		p.typed(v.slots[0].val)
		p.write(", ")
		p.operand(v.slots[1].val)
	case op.IsCast():
		p.typed(v.slots[0].val)
		p.write(" to ")
		p.text(v.typ.text)
	case op == Phi:
		p.phi(v)
	case op.IsTerminator(), op.IsPad():
		p.control(v)
	default:
		p.typedList(v.slots)
	}
	if v.op == VAArg {
		p.write(", ")
		p.text(v.typ.text)
	}
	if v.form != nil {
		p.pathAndOrdering(v.form)
	}
}

func (p *printer) typeAndOperands(t *Type, v *Value) {
	p.text(t.text)
	for i := range v.slots {
		p.write(", ")
		p.typed(v.slots[i].val)
	}
}

func (p *printer) typedList(slots []use) {
	for i := range slots {
		p.writeIf(i > 0, ", ")
		p.typed(slots[i].val)
	}
}

func (p *printer) pathAndOrdering(f *form) {
	for _, i := range f.path {
		p.write(", ")
		p.number(uint64(i))
	}
	if f.atomicity.Scope != "" {
		p.write(" syncscope(" + spell.Quote(f.atomicity.Scope) + ")")
	}
	p.spaced(f.atomicity.Ordering)
	p.spaced(f.atomicity.Failure)
}

func (p *printer) phi(v *Value) {
	p.text(v.typ.text)
	for i := 0; i < len(v.slots); i += 2 {
		p.writeIf(i > 0, ",")
		p.write(" [ ")
		p.operand(v.slots[i].val)
		p.write(", ")
		p.operand(v.slots[i+1].val)
		p.write(" ]")
	}
}

func (p *printer) control(v *Value) {
	switch v.op {
	case Ret, Resume:
		p.writeIf(len(v.slots) == 0, "void")
		p.typedList(v.slots)
	case Switch:
		p.switchCases(v)
	case IndirectBr:
		p.typed(v.slots[0].val)
		p.labelList(", ", v.slots[1:])
	case LandingPad:
		p.landingPad(v)
	case CatchRet, CleanupRet:
		p.write("from ")
		p.operand(v.slots[0].val)
		p.exit(v)
	case CatchSwitch:
		p.write("within ")
		p.operand(v.slots[0].val)
		p.labelList(" ", v.slots[1:1+v.numHandlers()])
		p.exit(v)
	case CatchPad, CleanupPad:
		p.write("within ")
		p.operand(v.slots[0].val)
		p.write(" [")
		p.arguments(v, 1, len(v.slots), nil)
		p.write("]")
	}
}

func (p *printer) switchCases(v *Value) {
	p.typedList(v.slots[:2])
	p.write(" [")
	for i := 2; i < len(v.slots); i += 2 {
		p.write("\n    ")
		p.typedList(v.slots[i : i+2])
	}
	p.write("\n  ]")
}

func (p *printer) labelList(before string, labels []use) {
	p.write(before + "[")
	p.typedList(labels)
	p.write("]")
}

// exit writes where a funclet or an invoke goes when it ends or throws.
func (p *printer) exit(v *Value) {
	switch {
	case v.op == CatchRet:
		p.write(" to ")
	case v.UnwindDest() == nil:
		p.write(" unwind to caller")
		return
	default:
		p.write(" unwind ")
	}
	p.typed(v.slots[len(v.slots)-1].val)
}

// continuation returns what precedes a label or a clause.
func (v *Value) continuation() string {
	if v.spansLines {
		return nextLine
	}
	return " "
}

func (p *printer) landingPad(v *Value) {
	p.text(v.typ.text)
	isCleanup, clauses := v.Clauses()
	if isCleanup {
		p.write(v.continuation())
		p.write("cleanup")
	}
	for _, clause := range clauses {
		p.write(v.continuation())
		p.writeIf(clause.IsFilter, "filter ")
		p.writeIf(!clause.IsFilter, "catch ")
		p.typed(clause.Value)
	}
}

// callHead writes a call up to its arguments.
func (p *printer) callHead(v *Value, op Op, callee *Value) {
	if v.flags&tailFlags != 0 {
		p.word((v.flags & tailFlags).String())
	}
	p.write(op.String())
	p.buf = (v.flags &^ tailFlags).appendWords(p.buf)
	if v.form.head != nil {
		p.spaced(v.form.head.text)
	}
	p.write(" ")
	if v.elem != nil {
		p.text(v.elem.text)
	} else {
		p.text(v.typ.text)
	}
	p.write(" ")
	p.operand(callee)
}

func (p *printer) call(v *Value) {
	f := v.form
	p.callHead(v, v.op, v.slots[0].val)
	p.write("(")
	next := 1 + len(f.args)
	p.arguments(v, 1, next, f.args)
	if f.forwardsVarargs {
		p.writeIf(len(f.args) > 0, ", ")
		p.write("...")
	}
	p.write(")")
	p.spaced(f.tail.text)
	for i, bundle := range f.bundles {
		p.writeIf(i == 0, " [ ")
		p.writeIf(i > 0, ", ")
		p.write(spell.Quote(bundle.tag) + "(")
		p.arguments(v, next, next+bundle.operands, nil)
		p.write(")")
		next += bundle.operands
	}
	p.writeIf(len(f.bundles) > 0, " ]")
	if v.op == Call {
		return
	}
	p.write(v.continuation())
	p.write("to ")
	p.typed(v.slots[next].val)
	if v.op == Invoke {
		p.exit(v)
	} else {
		p.labelList(" ", v.slots[next+1:])
	}
}

// arguments writes some operands of v. attrs, unless it is nil, has their attributes.
func (p *printer) arguments(v *Value, start, end int, attrs []*attrSet) {
	for i := start; i < end; i++ {
		p.writeIf(i > start, ", ")
		p.writeIf(v.slots[i].isMetadata(), "metadata ")
		p.text(v.slots[i].val.typ.text)
		if attrs != nil {
			p.spaced(attrs[i-start].text)
		}
		p.write(" ")
		p.operand(v.slots[i].val)
	}
}

func (p *printer) debug(v *Value) {
	f, slots := v.form, v.slots
	if f.callee == nil {
		p.write(f.record)
	} else {
		p.callHead(v, Call, f.callee)
	}
	p.write("(")
	for i, field := range f.debugFields {
		p.writeIf(i > 0, ", ")
		p.writeIf(f.callee != nil, "metadata ")
		switch field.kind {
		case oneValue:
			p.typed(slots[0].val)
			slots = slots[1:]
		case valueList:
			p.write("!DIArgList(")
			p.typedList(slots[:field.values])
			p.write(")")
			slots = slots[field.values:]
		case theVariable:
			p.nodeRef(v.variable)
		case theLocation:
			p.nodeRef(v.location)
		default:
			p.nodeRef(field.node)
		}
	}
	p.write(")")
	if f.tail != nil {
		p.spaced(f.tail.text)
	}
}
