package llvm

import (
	"encoding/binary"
	"slices"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/attr"
	"github.com/idom-go/idom/ssa/llvm/internal/lex"
)

// The attributes of a call are skipped, and their text is the key to its form. A
// module has few different ones, and each is decoded once.

// call parses a call, invoke or callbr.
func (p *parser) call(v *Value) {
	head, space := p.callHead(v)
	v.typ = p.parseType()
	if v.typ.kind == FuncKind {
		v.elem, v.typ = v.typ, v.typ.elem
	}
	if p.Tok == lex.Global && v.op == Call && v.typ == voidType {
		if kind, isDebug := strings.CutPrefix(p.Text(), "@llvm.dbg."); isDebug && debugKinds[kind].op != 0 {
			p.debugCall(v, debugKinds[kind], head)
			return
		}
	}
	p.attrTexts, p.asMetadata = append(p.attrTexts[:0], head), p.asMetadata[:0]
	forwardsVarargs := p.calleeAndArguments(v, space)
	p.attrTexts = append(p.attrTexts, p.callAttrs())
	v.form = p.callForm()
	if bundles := p.bundles(); bundles != nil || forwardsVarargs || len(p.asMetadata) > 0 {
		rare := v.newForm()
		rare.bundles, rare.forwardsVarargs = bundles, forwardsVarargs
		rare.asMetadata = slices.Clone(p.asMetadata)
	}
	if v.op != Call {
		p.endOperands(v)
		p.callTargets(v)
	}
}

// callHead consumes what precedes the type of a call. It returns the text of
// all but the flags, and the address space of the callee.
func (p *parser) callHead(v *Value) (text string, space uint64) {
	space = p.mod.programSpace
	start := p.Start
	for p.atModifier() || p.Tok == lex.String {
		switch flag := flagNamed(p.Text()) & FastMath; {
		case flag != 0:
			v.flags |= flag
			text += p.Src[start:p.Start]
			p.Next()
			start = p.Start
		case p.IsWord("addrspace"):
			space = p.addrSpace()
		default:
			p.SkipAttr()
		}
	}
	return text + p.skipped(start), space
}

// skipped is Since, for a stretch that may be empty.
func (p *parser) skipped(start int) string { return p.Src[start:max(start, p.PrevEnd)] }

func (p *parser) calleeAndArguments(v *Value, space uint64) (forwardsVarargs bool) {
	if !p.mod.typedPointers {
		p.operand(p.opaquePointer(space))
		_, forwardsVarargs = p.arguments(v)
		return forwardsVarargs
	}
	// The type of the callee follows from the arguments, so it is read after them.
	callee := p.Lexer
	if p.atLocal() || p.Tok == lex.Global {
		p.Next()
	} else {
		p.skipConstant()
	}
	p.operands = append(p.operands, nil)
	signature, forwardsVarargs := p.arguments(v)
	after := p.Lexer
	p.Lexer = callee
	p.operands[0] = p.value(p.pointerTo(signature, space))
	p.Lexer = after
	return forwardsVarargs
}

// arguments parses the arguments of a call. It returns the type of the callee
// where that matters, which is with typed pointers.
func (p *parser) arguments(v *Value) (signature *Type, forwardsVarargs bool) {
	base := len(p.stack)
	p.Expect('(')
	for n := 0; p.More(n, ')'); n++ {
		if v.flags&MustTail != 0 && p.AcceptWord("...") {
			forwardsVarargs = true
			continue
		}
		t := p.valueType()
		p.stack = append(p.stack, t)
		p.attrTexts = append(p.attrTexts, p.argumentAttrs(t))
		p.argument(t)
	}
	params := p.stack[base:]
	p.stack = p.stack[:base]
	if v.elem == nil && p.mod.typedPointers {
		return p.intern(shape{kind: FuncKind, elem: v.typ, fields: params}), forwardsVarargs
	}
	return v.elem, forwardsVarargs
}

func (p *parser) argumentAttrs(t *Type) (text string) {
	if t == metadataType {
		return ""
	}
	start := p.Start
	for p.skipCommonAttrs(); p.Tok == lex.String || p.Tok == lex.Word && !isConstantWord(p.Text()); {
		attr := p.Lexer
		p.SkipAttr()
		if p.Tok == ',' || p.Tok == ')' { // it was the value after all
			p.Lexer = attr
			break
		}
	}
	return p.skipped(start)
}

// argument parses a value that, unlike other operands, may be metadata or a label.
func (p *parser) argument(t *Type) {
	switch {
	case t != metadataType:
		p.operand(t)
	case p.Tok == lex.MetaName && p.Text() == "!DIArgList":
		p.passThrough(p.Start, "a list of values outside a debug intrinsic")
	case p.Tok == '!' && p.Peek().Tok == lex.String:
		p.Next()
		p.operands = append(p.operands, p.f.compound(Metadata, t, &constant{kind: stringConstant, data: p.string()}))
	case p.atMetadata():
		p.operands = append(p.operands, p.f.nodeArgument(p.nodeRef()))
	default:
		p.asMetadata = append(p.asMetadata, len(p.operands))
		p.typedOperand()
	}
	if v := p.operands[len(p.operands)-1]; v.op == Label {
		v.block.takenAs = v.block.labelKey()
	}
}

func (p *parser) callAttrs() (text string) {
	for start := p.Start; ; {
		switch {
		case p.Tok == lex.GroupID:
			p.Next()
		case p.Tok == lex.String || p.Tok == lex.Word && p.atCallAttr():
			attrSummary(&p.Lexer)
		default:
			return p.skipped(start)
		}
	}
}

// atCallAttr tells an attribute from the start of the next instruction. Only
// for a word that is neither known does the line break decide.
func (p *parser) atCallAttr() bool {
	word := p.Text()
	if opcode(word) != 0 || word == "to" || flagNamed(word)&tailFlags != 0 {
		return false
	}
	return attr.Named(word).Places&attr.OnFunc != 0 || !p.onNewLine()
}

func (p *parser) onNewLine() bool { return strings.ContainsAny(p.Src[p.PrevEnd:p.Start], "\r\n") }

// callForm returns the form for p.attrTexts, which has the head, the arguments and the tail.
func (p *parser) callForm() *form {
	key := p.callKey[:0]
	for _, text := range p.attrTexts {
		key = append(binary.AppendUvarint(key, uint64(len(text))), text...)
	}
	p.callKey = key
	if known := p.callForms[string(key)]; known != nil {
		return known
	}
	sets := make([]*attrSet, len(p.attrTexts))
	for i, text := range p.attrTexts {
		sets[i] = p.mod.attrSet(text)
	}
	last := len(sets) - 1
	made := &form{head: sets[0], args: sets[1:last], tail: sets[last]}
	p.callForms[string(key)] = made
	return made
}

func (p *parser) bundles() (bundles []bundleForm) {
	if !p.Accept('[') {
		return nil
	}
	for p.More(len(bundles), ']') {
		if p.Tok != lex.String {
			p.Expected("the tag of an operand bundle")
		}
		bundle := bundleForm{tag: p.string()}
		for p.Expect('('); p.More(bundle.operands, ')'); bundle.operands++ {
			p.argument(p.valueType())
		}
		bundles = append(bundles, bundle)
	}
	return bundles
}

func (p *parser) callTargets(v *Value) {
	v.spansLines = p.onNewLine()
	p.ExpectWord("to")
	p.labelOperand()
	if v.op == CallBr {
		p.labelList()
		return
	}
	p.ExpectWord("unwind")
	p.labelOperand()
}
