package llvm

import (
	"cmp"
	"slices"
	"strings"

	"github.com/idom-go/idom/ssa/llvm/internal/fault"
	"github.com/idom-go/idom/ssa/llvm/internal/lex"
	"github.com/idom-go/idom/ssa/llvm/internal/spell"
)

// decode reads the header of a symbol of the source. The skim has checked all of
// it but the parameters and the types of the constants. If one of those is
// malformed, the header has what came before the fault.
func (s *Symbol) decode() (*header, *fault.Fault) {
	p := s.mod.constantParser(s.mod.src[:cmp.Or(s.body, s.end)], s.start)
	h := &header{typ: voidType}
	bad := fault.Catch(func() {
		if s.kind == Function {
			p.functionHeader(s, h)
		} else {
			p.globalHeader(s, h)
		}
	})
	if s.kind == Function && h.typ.kind != FuncKind {
		h.typ = s.mod.FuncType(voidType)
	}
	return h, bad
}

// constantParser returns a parser for text that has no local values.
func (m *Module) constantParser(text string, pos int) *parser {
	r := reader{Lexer: lex.At(text, pos), typeMaker: typeMaker{mod: m}, rereading: true}
	return &parser{reader: r, f: m.constants}
}

// property consumes a word that several kinds of symbol share, and reports whether there was one.
func (p *parser) property(s *Symbol, h *header) bool {
	switch word := p.Text(); word {
	case "external", "default", "dso_preemptable":
	case "dso_local":
		h.DSOLocal = true
	case "hidden", "protected":
		h.Visibility = word
	case "dllimport", "dllexport":
		h.DLLStorage = word
	case "unnamed_addr", "local_unnamed_addr":
		h.UnnamedAddr = word
	case "externally_initialized":
		h.ExternallyInitialized = true
	default:
		if !slices.Contains(linkages, Linkage(word)) {
			return p.propertyWithArgument(s, h)
		}
		h.Linkage = Linkage(word)
	}
	p.Next()
	return true
}

func (p *parser) propertyWithArgument(s *Symbol, h *header) bool {
	switch {
	case p.IsWord("addrspace"):
		h.AddrSpace = int(p.addrSpace())
	case p.AcceptWord("thread_local"):
		h.ThreadLocal = p.optionalArgument("generaldynamic")
	case p.AcceptWord("comdat"):
		h.Comdat = spell.Unquote(p.optionalArgument(s.spelling)[1:])
	case p.AcceptWord("section"):
		h.Section = p.string()
	case p.AcceptWord("partition"):
		h.Partition = p.string()
	case p.AcceptWord("gc"):
		h.GC = p.string()
	default:
		return false
	}
	return true
}

func (p *parser) string() string { return spell.Unquote(p.Take(lex.String, "a string")) }

func (p *parser) optionalArgument(missing string) string {
	if !p.Accept('(') {
		return missing
	}
	text := p.Text()
	p.Next()
	p.Expect(')')
	return text
}

func (p *parser) symbolAttachment(h *header) {
	kind := p.Take(lex.MetaName, "")[1:]
	h.attachments = h.attachments.plus(kind, p.nodeRef())
}

func (p *parser) typedConstant() *Value { return p.constantValue(p.valueType()) }

func (p *parser) constantValue(t *Type) *Value {
	if p.atLocal() {
		p.Expected("a constant")
	}
	return p.value(t)
}

func (p *parser) globalHeader(s *Symbol, h *header) {
	p.Next()
	p.Expect('=')
	external := false
	for !p.atGlobalKeyword() {
		external = external || p.IsWord("external") || p.IsWord("extern_weak")
		if !p.property(s, h) {
			p.SkipAttr()
		}
	}
	h.Constant = p.IsWord("constant")
	p.Next()
	h.typ = p.parseType()
	switch {
	case s.kind != GlobalVar:
		p.Expect(',')
		h.init = p.aliasee(h.typ)
		h.AddrSpace = h.init.typ.AddrSpace()
	case !external:
		h.init = p.initializer(h.typ)
	}
	for p.Accept(',') {
		start := p.Start
		switch {
		case p.Tok == lex.MetaName:
			p.symbolAttachment(h)
		case p.AcceptWord("align"):
			h.Align = p.Unsigned("an alignment", 1<<32)
		case !p.property(s, h):
			p.SkipAttr()
			if p.Since(start) == "code_model" {
				p.Next()
			}
			h.others += ", " + p.Since(start)
		}
	}
	for p.Tok != lex.EOF {
		h.funcAttrs = p.appendAttr(h.funcAttrs)
	}
}

func (r *reader) atGlobalKeyword() bool {
	return r.IsWord("global") || r.IsWord("constant") || r.IsWord("alias") || r.IsWord("ifunc")
}

// aliasee parses the target of an alias. An expression comes without its type.
func (p *parser) aliasee(holds *Type) *Value {
	if !p.atModifier() {
		return p.typedConstant()
	}
	c := p.constantValue(p.pointerTo(holds, 0))
	if c.is(unreadConstant) { // it may only have another type
		return cmp.Or(p.mod.decodeConstant(nil, c.name), c)
	}
	return c
}

func (p *parser) functionHeader(s *Symbol, h *header) {
	p.Next()
	for p.Tok == lex.MetaName {
		p.symbolAttachment(h)
	}
	for p.atModifier() || p.Tok == lex.String {
		if !p.property(s, h) && !p.callConv(&h.CallConv) {
			h.resultAttrs = p.appendAttr(h.resultAttrs)
		}
	}
	signature := shape{kind: FuncKind, elem: p.parseType()}
	p.Next() // the name
	p.Expect('(')
	for n := 0; p.More(n, ')'); n++ {
		if p.AcceptWord("...") {
			signature.variadic = true
			continue
		}
		signature.fields = append(signature.fields, p.valueType())
		attrs, name := p.parameterAttrs(), ""
		if p.atLocal() {
			name = p.Text()
			p.Next()
		}
		h.paramAttrs = append(h.paramAttrs, attrs)
		h.paramNames = append(h.paramNames, name)
	}
	h.typ, h.AddrSpace = p.intern(signature), int(p.mod.programSpace)
	for p.Tok != lex.EOF {
		p.functionProperty(s, h)
	}
}

// parameterAttrs returns a list that many parameters share.
func (p *parser) parameterAttrs() AttrList {
	start := p.Start
	for p.skipCommonAttrs(); p.Tok == lex.Word || p.Tok == lex.String; {
		p.SkipAttr()
	}
	attrs := p.mod.attrSet(p.skipped(start))
	if attrs.fault != nil {
		panic(fault.At(start+attrs.fault.Pos, "%s", attrs.fault.Msg))
	}
	return slices.Clip(attrs.list)
}

func (p *parser) functionProperty(s *Symbol, h *header) {
	switch {
	case p.Tok == lex.MetaName:
		p.symbolAttachment(h)
	case p.AcceptWord("align"):
		h.Align = p.Unsigned("an alignment", 1<<32)
	case p.AcceptWord("prefix"):
		h.prefix = p.typedConstant()
	case p.AcceptWord("prologue"):
		h.prologue = p.typedConstant()
	case p.AcceptWord("personality"):
		h.personality = p.typedConstant()
	case !p.property(s, h):
		h.funcAttrs = p.appendAttr(h.funcAttrs)
	}
}

// callConv consumes a calling convention, and reports whether there was one.
func (r *reader) callConv(conv *string) bool {
	if r.Tok != lex.Word || !isCallConv(r.Text()) {
		return false
	}
	start := r.Start
	r.SkipAttr()
	*conv = r.Since(start)
	if *conv == "ccc" {
		*conv = ""
	}
	return true
}

// isCallConv knows the conventions by their form, so that it knows later ones too.
func isCallConv(text string) bool {
	end := spell.EndOfName(text, 0)
	word, argument := text[:end], text[end:]
	number, isNumbered := strings.CutPrefix(text, "cc")
	if isNumbered && (number == "" || spell.IsNumber(strings.TrimSpace(number))) {
		return true
	}
	if argument != "" && !spell.IsNumber(strings.Trim(argument, "()")) {
		return false
	}
	target, _, hasTarget := strings.Cut(word, "_")
	isOfTarget := hasTarget && slices.Contains([]string{"amdgpu", "ptx", "spir", "aarch64", "hhvm"}, target)
	return isOfTarget || strings.HasSuffix(word, "cc")
}
